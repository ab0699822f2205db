<script setup lang="ts">
import ZoomButtons from '../../components/ZoomButtons.vue';
import type { RowsBy } from './timeline';

/** What surrounds a slotframe: the choice of rows, its facts, zooming and the legend. */
defineProps<{ timeline: { zoom: (factor: number) => unknown } | null; planned?: boolean }>();
const rowsBy = defineModel<RowsBy>({ required: true });
</script>

<template>
  <div class="toolbar">
    <div class="segments" role="group" aria-label="Rows">
      <button
        v-for="kind in ['channel', 'node'] as const"
        :key="kind"
        :aria-pressed="rowsBy === kind"
        @click="rowsBy = kind"
      >
        By {{ kind }}
      </button>
    </div>
    <slot name="facts" />
    <ZoomButtons subject="slotframe" :step="1.6" @zoom="timeline?.zoom($event)" @fit="timeline?.zoom(0)" />
    <slot name="tools" />
  </div>
  <slot />
  <div class="legend row wrapping" role="group" aria-label="Legend">
    <slot name="legend" />
    <span class="spacer" />
    <div class="row">
      <template v-if="planned">
        <span class="row hint"><i class="shared" />Shared slot</span>
        <span class="row hint"><i class="retry" />Retry</span>
      </template>
      <span v-if="rowsBy === 'channel'" class="row hint"><i class="reused" />Reused</span>
      <template v-else>
        <span class="row hint"><i />Sends</span>
        <span class="row hint"><i class="listens" />Listens</span>
      </template>
    </div>
  </div>
</template>

<style scoped>
.legend {
  padding: 7px 12px;
  border-top: 1px solid var(--line);
}

i {
  width: 14px;
  height: 14px;
  margin-left: 8px;
  border-radius: 2px;
  background: var(--series-7);
}

.shared {
  border: 1px solid var(--line-strong);
  background: var(--sunken);
}

.retry {
  background: linear-gradient(225deg, var(--on-series) 5px, var(--series-7) 0);
}

.reused {
  background: linear-gradient(var(--series-7) 6px, transparent 0 8px, var(--series-7) 0);
}

.listens {
  border: 1.5px solid var(--series-7);
  background: none;
}
</style>
