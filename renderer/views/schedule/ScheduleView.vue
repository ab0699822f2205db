<script setup lang="ts">
import { ChartNoAxesGantt, Download, Maximize, ZoomIn, ZoomOut } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { counted, formatMs } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import FlowChip from '../../components/FlowChip.vue';
import IconButton from '../../components/IconButton.vue';
import { useViewKeys } from '../../components/view-keys';
import { useFiles } from '../../stores/files';
import { usePlan } from '../../stores/plan';
import { useWorkspace } from '../../stores/workspace';
import SlotTimeline from './SlotTimeline.vue';
import type { RowsBy } from './timeline';

const ZOOM_STEP = 1.6;
/** Past this the colours repeat too often for a legend to help; hovering names the flow. */
const FLOWS_IN_LEGEND = 8;

const [plan, files, workspace] = [usePlan(), useFiles(), useWorkspace()];
const timeline = useTemplateRef<{ zoom: (factor: number) => Promise<void> }>('timeline');
const rowsBy = ref<RowsBy>('channel');
const admitted = computed(() => plan.shown?.flows.filter((flow) => flow.admitted) ?? []);

const zoomIn = (): unknown => timeline.value?.zoom(ZOOM_STEP);
const zoomOut = (): unknown => timeline.value?.zoom(1 / ZOOM_STEP);
const fit = (): unknown => timeline.value?.zoom(0);
useViewKeys(() => ({ '+': zoomIn, '=': zoomIn, '-': zoomOut, F: fit }));
</script>

<template>
  <div class="view">
    <template v-if="plan.shown && plan.shown.cells.length > 0">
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
        <span class="hint figure spacer">
          {{ plan.shown.slotframe }} slots of {{ formatMs(plan.shown.slotMs) }}, repeating every
          {{ formatMs(plan.shown.slotframe * plan.shown.slotMs) }} ·
          {{ counted(plan.shown.cells.length, 'cell') }}
        </span>
        <div>
          <IconButton :icon="ZoomOut" label="Zoom out" tip="Zoom out (-)" @click="zoomOut" />
          <IconButton :icon="ZoomIn" label="Zoom in" tip="Zoom in (+)" @click="zoomIn" />
          <IconButton :icon="Maximize" label="Fit the slotframe" tip="Fit the slotframe (F)" @click="fit" />
        </div>
        <button
          v-for="format in ['csv', 'json'] as const"
          :key="format"
          class="button"
          :aria-label="`Export as ${format.toUpperCase()}`"
          title="Export the schedule of the project’s plan"
          @click="files.exportSchedule(format)"
        >
          <Download :size="14" /> {{ format.toUpperCase() }}
        </button>
      </div>
      <SlotTimeline ref="timeline" :class="{ stale: plan.stale }" :plan="plan.shown" :rows-by="rowsBy" />
      <div class="legend row wrapping" role="group" aria-label="Legend">
        <template v-if="admitted.length <= FLOWS_IN_LEGEND">
          <FlowChip v-for="{ id } in admitted" :id="id" :key="id" />
        </template>
        <span v-else class="hint">Coloured by flow. Click a cell to light up its flow.</span>
        <span class="spacer" />
        <div class="row">
          <span class="row hint"><i class="shared" />Shared slot</span>
          <span class="row hint"><i class="retry" />Retry</span>
          <span v-if="rowsBy === 'channel'" class="row hint"><i class="reused" />Reused</span>
          <template v-else>
            <span class="row hint"><i />Sends</span>
            <span class="row hint"><i class="listens" />Listens</span></template
          >
        </div>
      </div>
    </template>
    <EmptyState
      v-else-if="plan.state === 'planning'"
      :icon="ChartNoAxesGantt"
      title="Planning…"
      text="The schedule shows here as soon as it is ready."
    />
    <EmptyState
      v-else-if="plan.state === 'failed'"
      :icon="ChartNoAxesGantt"
      title="There is no plan"
      text="The schedule comes back once the problem below is put right."
    />
    <EmptyState
      v-else
      :icon="ChartNoAxesGantt"
      title="Nothing is scheduled"
      text="The schedule fills as flows are admitted. Add a flow, or see why yours were refused."
    >
      <button class="button primary" @click="workspace.showView('flows')">Go to the flows</button>
    </EmptyState>
  </div>
</template>

<style scoped>
.stale {
  opacity: 0.5;
}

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
