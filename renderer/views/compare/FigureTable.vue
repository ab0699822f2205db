<script setup lang="ts">
import { Check } from '@lucide/vue';
import {
  formatDifference,
  formatMean,
  verdictOf,
  type Comparison,
  type FigureRow,
} from '../../../shared/model/comparison';
import { useCompare } from '../../stores/compare';
import { useProject } from '../../stores/project';
import { isInUse } from './choices';
import { fullName, shortName } from './variant-words';
import VerdictWord from './VerdictWord.vue';

const props = defineProps<{ comparison: Comparison; rows: FigureRow[]; chosen: string }>();
defineEmits<{ choose: [id: string] }>();
const [project, compare] = [useProject(), useCompare()];

function ofSeeds(count = 0): string {
  const { length } = props.comparison.seeds;
  return count > 0 && count < length ? `${count} of ${length} seeds` : '';
}
</script>

<template>
  <table class="figure" aria-label="Figures" :style="{ '--variants': comparison.variants.length }">
    <thead>
      <tr>
        <td />
        <th v-for="variant in comparison.variants" :key="variant.name" scope="col" :title="fullName(variant)">
          <div class="clipped">{{ shortName(variant) }}</div>
          <!-- It stays a button when in use, so that the focus has somewhere to stay. -->
          <button
            class="button small"
            :class="{ used: isInUse(variant, project.current) }"
            :aria-disabled="isInUse(variant, project.current)"
            @click="isInUse(variant, project.current) || compare.use(variant, fullName(variant))"
          >
            <template v-if="isInUse(variant, project.current)"><Check :size="12" />In use</template>
            <template v-else>Use this variant</template>
          </button>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="row in rows"
        :key="row.id"
        :aria-current="row.id === chosen"
        @click="$emit('choose', row.id)"
      >
        <th scope="row" :class="{ part: row.isPart }">{{ row.title }}</th>
        <td v-for="(summary, i) in row.summaries" :key="i">
          <div>{{ formatMean(row, summary) }}</div>
          <div v-if="ofSeeds(summary.count)" class="hint">{{ ofSeeds(summary.count) }}</div>
          <div v-if="verdictOf(row, summary) === 'same'" class="hint">same</div>
          <div
            v-else-if="summary.difference?.count"
            class="hint difference"
            :title="ofSeeds(summary.difference.count)"
          >
            <span>{{ formatDifference(row, summary) }}</span>
            <VerdictWord :verdict="verdictOf(row, summary)" />
          </div>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
}

th,
td {
  padding: 4px 10px;
  border-bottom: 1px solid var(--line);
  background: var(--surface);
  text-align: right;
  vertical-align: top;
}

thead th {
  width: calc(100% / var(--variants));
  padding-bottom: 8px;
  font-weight: 600;
}

thead .clipped {
  max-width: 240px;
  margin: 0 0 4px auto;
}

.button.used,
.button.used:hover:enabled {
  padding-right: 0;
  border-color: transparent;
  background: none;
  color: var(--muted);
  opacity: 1;
}

tr > :first-child {
  position: sticky;
  left: 0;
  font-weight: inherit;
  text-align: left;
}

.part {
  padding-left: 22px;
  color: var(--muted);
}

.difference {
  display: flex;
  flex-wrap: wrap;
  justify-content: end;
  column-gap: 5px;
}

tbody tr {
  cursor: pointer;
}

tbody tr:hover > * {
  background: var(--chrome);
}

tbody tr[aria-current='true'] > * {
  background: var(--accent-soft);
}
</style>
