<script setup lang="ts">
import { formatWhen } from './formats';

/** Lines with the time of day at which they happened. */
defineProps<{ entries: { atMs: number; text: string }[] }>();
</script>

<template>
  <ol>
    <li v-for="({ atMs, text }, i) in entries" :key="i">
      <span class="muted figure">{{ formatWhen(atMs) }}</span><span>{{ text }}</span>
    </li>
  </ol>
</template>

<style scoped>
ol {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 4px 10px;
  font-size: 12px;
  overflow-wrap: anywhere;
}

li {
  display: contents;
}
</style>
