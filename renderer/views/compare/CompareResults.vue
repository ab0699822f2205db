<script setup lang="ts">
import { Download, Info } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { figureRows, type Comparison } from '../../../shared/model/comparison';
import { counted, formatCount } from '../../../shared/units';
import { useCompare } from '../../stores/compare';
import { fieldLabel } from './choices';
import FigureChart from './FigureChart.vue';
import FigureTable from './FigureTable.vue';
import { reworded, shortName } from './variant-words';

const props = defineProps<{ comparison: Comparison }>();
const compare = useCompare();
const table = useTemplateRef<HTMLElement>('table');

const chosenId = ref('');
const rows = computed(() => figureRows(props.comparison));
const chosen = computed(() => rows.value.find(({ id }) => id === chosenId.value) ?? rows.value[0]);
const names = computed(() => props.comparison.variants.map(shortName));
const fields = computed(() => Object.keys(props.comparison.variants[0]?.settings ?? {}).map(fieldLabel));
const basis = computed(() => {
  const { seeds, durationS, confidence } = props.comparison;
  const interval =
    seeds.length > 1
      ? `Means with ${confidence * 100} % intervals.`
      : 'No intervals: any difference may be chance.';
  return `${counted(seeds.length, 'seed')} of ${formatCount(durationS)} s. ${interval}`;
});

async function step(by: number): Promise<void> {
  const next = rows.value[rows.value.findIndex((row) => row === chosen.value) + by];
  if (next) chosenId.value = next.id;
  await nextTick();
  table.value?.querySelector('[aria-current=true] > th')?.scrollIntoView({ block: 'nearest' });
}
</script>

<template>
  <div v-if="chosen" class="results" :class="{ stale: compare.stale }">
    <div class="above">
      <div class="row heading">
        <h2 class="clipped">{{ fields.join(' · ') }}</h2>
        <p class="hint clipped spacer">{{ basis }}</p>
        <button class="button quiet" @click="compare.exportCsv"><Download :size="14" />Export CSV</button>
      </div>
      <ul v-if="comparison.notes.length > 0" aria-label="Notes">
        <li v-for="note in comparison.notes" :key="note" class="row hint">
          <Info :size="13" />{{ reworded(note, comparison.variants) }}
        </li>
      </ul>
      <FigureChart class="fades" :rows="rows" :row="chosen" :names="names" @choose="chosenId = $event" />
    </div>
    <div
      ref="table"
      class="table fades"
      role="group"
      aria-label="Results"
      tabindex="0"
      @keydown.up.prevent="step(-1)"
      @keydown.down.prevent="step(1)"
    >
      <FigureTable :comparison="comparison" :rows="rows" :chosen="chosen.id" @choose="chosenId = $event" />
    </div>
  </div>
</template>

<style scoped>
.results {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
  overflow: auto;
}

.above {
  flex: none;
  padding: 6px 12px 8px;
}

.heading {
  gap: 10px;
  margin-bottom: 4px;
}

ul {
  margin-bottom: 8px;
}

li {
  align-items: start;
  overflow-wrap: anywhere;
}

li svg {
  margin-top: 2px;
}

.table {
  flex: 1 0 0;
  min-height: 200px;
  margin: 0 12px 8px;
  overflow: auto;
  outline-offset: 1px;
  scroll-padding-top: 64px;
}

.table :deep(thead) {
  position: sticky;
  top: 0;
  z-index: 1;
}

/* A low window has no room to keep the chart in place: it scrolls away, and leaves the table the whole height. */
@media (height < 780px) {
  .results {
    scroll-padding-top: 64px;
  }

  .above {
    position: sticky;
    left: 0;
  }

  .table {
    flex: none;
    overflow: visible;
  }
}

.stale .fades {
  opacity: 0.7;
}
</style>
