<script setup lang="ts">
import { computed } from 'vue';
import EventButton from '../../components/EventButton.vue';
import { useRun } from '../../stores/run';
import { latestEvents } from './latest-events';

const run = useRun();
const entries = computed(() => latestEvents(run.report?.timeline ?? []));
</script>

<template>
  <ol v-if="entries.length > 0" aria-label="Latest events">
    <li v-for="(entry, i) in entries" :key="i"><EventButton :entry="entry" one-line /></li>
  </ol>
</template>

<style scoped>
ol {
  position: absolute;
  top: 6px;
  left: 6px;
  max-width: min(640px, 100% - 12px);
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--surface) 88%, transparent);
  font-size: var(--text-small);
}

li > .list-button {
  min-height: 0;
  padding-block: 1px;
}
</style>
