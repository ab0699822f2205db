<script setup lang="ts" generic="Row extends { channel: number; frames: number }">
import { computed } from 'vue';
import { formatCount } from '../../../shared/units';

/** One row per channel, with its frames as a bar. The slot gives the cells under `columns`. */
const props = defineProps<{ label: string; rows: Row[]; columns: string[]; current?: number | null }>();
const most = computed(() => Math.max(1, ...props.rows.map(({ frames }) => frames)));
</script>

<template>
  <table class="figure" :aria-label="label">
    <thead class="hint">
      <tr>
        <th>Channel</th>
        <th>Frames</th>
        <td class="bar" />
        <th v-for="column in columns" :key="column">{{ column }}</th>
        <td />
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in rows" :key="row.channel" :aria-current="row.channel === current">
        <th scope="row">{{ row.channel }}</th>
        <td :class="{ muted: row.frames === 0 }">{{ formatCount(row.frames) }}</td>
        <td class="bar"><div :style="{ width: `${(100 * row.frames) / most}%` }" /></td>
        <slot :row="row" />
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}

tr {
  height: 28px;
  border-bottom: 1px solid var(--line);
}

tr > :deep(*) {
  padding: 0 10px;
  font-weight: inherit;
  text-align: right;
}

tr :deep(.row) {
  justify-content: end;
}

[aria-current='true'] {
  background: var(--accent-soft);
}

.bar {
  width: 40%;
  padding-left: 0;
}

.bar div {
  height: 8px;
  border-radius: 2px;
  background: var(--ramp-1);
}
</style>
