<script setup lang="ts">
import type { TimelineEntry } from '../../shared/model/simulation';
import { useSelection } from '../stores/selection';
import { formatClock } from './formats';

/** One line of a run's timeline, which selects its subject. Only a failure has the solid red mark. */
defineProps<{ entry: TimelineEntry; oneLine?: boolean }>();
const selection = useSelection();
</script>

<template>
  <button
    class="list-button"
    :title="oneLine ? entry.message : undefined"
    :disabled="entry.nodes.length + entry.flows.length === 0"
    @click="selection.selectSubject(entry)"
  >
    <span class="figure muted mark" :data-kind="entry.kind">{{ formatClock(entry.atS) }}</span>
    <span :class="{ clipped: oneLine }">{{ entry.message }}</span>
  </button>
</template>

<style scoped>
button {
  align-items: start;
}

.mark {
  padding-left: 6px;
  border-left: 2px dotted var(--faint);
}

[data-kind='incident'] {
  border-left: 2px solid var(--danger);
}

[data-kind='recovery'] {
  border-left-color: var(--good);
}
</style>
