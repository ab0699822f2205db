<script setup lang="ts">
import { List } from '@lucide/vue';
import type { PacketSource } from '../../../shared/api';
import EmptyState from '../../components/EmptyState.vue';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';

defineProps<{ source: PacketSource }>();

const [project, run] = [useProject(), useRun()];
</script>

<template>
  <EmptyState
    v-if="source === 'capture' || run.active"
    :icon="List"
    title="No frames yet"
    :text="`They appear here as they are ${source === 'capture' ? 'heard' : 'sent'}.`"
  />
  <EmptyState
    v-else
    :icon="List"
    title="Nothing is running"
    text="Run the simulation to see every frame that its nodes send, decoded as a sniffer's would be."
  >
    <button class="button primary" :disabled="project.nodes.size === 0" @click="run.start">
      Run the simulation
    </button>
  </EmptyState>
</template>
