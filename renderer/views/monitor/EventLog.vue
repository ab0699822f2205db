<script setup lang="ts">
import type { TimelineEntry } from '../../../shared/model/simulation';
import { formatClock } from '../../components/formats';
import { useSelection } from '../../stores/selection';
import MonitorCard from './MonitorCard.vue';

defineProps<{ timeline: TimelineEntry[] }>();
const selection = useSelection();
</script>

<template>
  <MonitorCard title="Events" subject="newest first, marked on the charts">
    <p v-if="timeline.length === 0" class="hint">Nothing has happened yet.</p>
    <ol v-else>
      <li v-for="(entry, i) in timeline.toReversed()" :key="timeline.length - i">
        <button
          class="list-button"
          :disabled="entry.nodes.length + entry.flows.length === 0"
          @click="selection.selectSubject(entry)"
        >
          <span class="figure muted mark" :class="{ incident: entry.kind === 'incident' }">{{
            formatClock(entry.atS)
          }}</span>
          <span>{{ entry.message }}</span>
        </button>
      </li>
    </ol>
  </MonitorCard>
</template>

<style scoped>
button {
  align-items: start;
}

.mark {
  padding-left: 6px;
  border-left: 2px dotted var(--faint);
}

.incident {
  border-left: 2px solid var(--danger);
}
</style>
