<script setup lang="ts">
import { computed } from 'vue';
import { formatDifference, formatMean, verdictOf, type FigureRow } from '../../../shared/model/comparison';
import SelectInput from '../../components/SelectInput.vue';
import { LINE_PX } from './interval-option';
import IntervalPlot from './IntervalPlot.vue';
import VerdictWord from './VerdictWord.vue';

const props = defineProps<{ rows: FigureRow[]; row: FigureRow; names: string[] }>();
defineEmits<{ choose: [id: string] }>();

const options = computed(() =>
  props.rows.map(({ id, title, isPart }) => ({ value: id, label: isPart ? `Control: ${title}` : title })),
);
const means = computed(() => props.row.summaries.map((estimate) => ({ estimate, faint: false })));
const differences = computed(() =>
  props.row.summaries.map(({ difference }) => ({ estimate: difference, faint: !difference?.significant })),
);
const inUnit = (unit: string): string => (unit ? ` (${unit})` : '');

function spoken(format: typeof formatDifference, from: number): string {
  const { row, names } = props;
  return row.summaries
    .map((summary, i) => `${String(names[i])} ${format(row, summary)}`)
    .slice(from)
    .join('; ');
}
</script>

<template>
  <section aria-label="Chart">
    <div class="row">
      <SelectInput
        label="Figure in the chart"
        :value="row.id"
        :options="options"
        @commit="$emit('choose', $event)"
      />
      <span class="hint">{{ row.better === 'higher' ? 'Higher' : 'Lower' }} is better</span>
    </div>
    <p v-if="row.summaries.every(({ count }) => count === 0)" class="muted nothing">
      No run gave this figure a value.
    </p>
    <div
      v-else
      class="plots"
      :class="{ alone: names.length === 1 }"
      :style="{ '--line-height': `${LINE_PX}px` }"
    >
      <span />
      <h3 class="hint clipped">Mean{{ inUnit(row.unit) }}</h3>
      <template v-if="names.length > 1">
        <h3 class="hint clipped wide second">
          Difference from {{ names[0] }}{{ inUnit(row.unit === '%' ? 'pp' : row.unit) }}
        </h3>
      </template>
      <ol aria-hidden="true">
        <li v-for="(name, i) in names" :key="i" class="clipped" :title="name">{{ name }}</li>
      </ol>
      <IntervalPlot :row="row" :marks="means" :label="`${row.title}: ${spoken(formatMean, 0)}`" />
      <template v-if="names.length > 1">
        <IntervalPlot
          class="second"
          :row="row"
          :marks="differences"
          signed
          :label="`Differences: ${spoken(formatDifference, 1)}`"
        />
        <ol class="hint" aria-hidden="true">
          <li v-for="(summary, i) in row.summaries" :key="i">
            <template v-if="i === 0">baseline</template>
            <VerdictWord v-else :verdict="verdictOf(row, summary)" />
          </li>
        </ol>
      </template>
    </div>
  </section>
</template>

<style scoped>
section {
  padding: 10px 12px 4px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

section > .row {
  gap: 10px;
}

.plots {
  display: grid;
  grid-template-columns: fit-content(28%) minmax(0, 1fr) minmax(0, 1fr) 84px;
  gap: 4px 0;
  margin-top: 8px;
}

.plots.alone {
  grid-template-columns: fit-content(28%) minmax(0, 1fr);
}

h3 {
  padding-left: 22px;
  font-weight: 500;
}

.second {
  margin-left: 12px;
}

.nothing {
  padding: 28px;
  text-align: center;
}

.wide {
  grid-column: span 2;
}

ol {
  min-width: 0;
}

li {
  height: var(--line-height);
  line-height: var(--line-height);
  white-space: nowrap;
}
</style>
