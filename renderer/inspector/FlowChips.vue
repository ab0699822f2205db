<script setup lang="ts">
import FlowChip from '../components/FlowChip.vue';

const SHOWN = 12;
defineProps<{ ids: string[] }>();
</script>

<template>
  <div v-if="ids.length > 0" class="row wrapping">
    <FlowChip v-for="id in ids.slice(0, SHOWN)" :id="id" :key="id" />
    <span v-if="ids.length > SHOWN" class="hint">and {{ ids.length - SHOWN }} more</span>
  </div>
</template>
