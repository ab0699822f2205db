<script setup lang="ts">
import { KeyRound, Unplug } from '@lucide/vue';
import EmptyState from '../components/EmptyState.vue';
import { connection } from '../host/connection';
</script>

<template>
  <main class="view">
    <EmptyState
      v-if="connection === 'no-token'"
      :icon="KeyRound"
      title="This address has no access token"
      text="Open the whole address that Meshwright printed when it started, including the part after the # sign."
    />
    <EmptyState
      v-else
      :icon="Unplug"
      title="Meshwright cannot be reached"
      text="It has stopped, or this address is from an earlier start. Open the address that it printed last. This page keeps trying."
    />
  </main>
</template>
