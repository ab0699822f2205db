<script setup lang="ts">
import { ChartNoAxesGantt, Download } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { counted, formatMs } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import FlowChip from '../../components/FlowChip.vue';
import { useFiles } from '../../stores/files';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { useWorkspace } from '../../stores/workspace';
import { usePlanScene } from './plan-scene';
import SlotTimeline from './SlotTimeline.vue';
import { slotAt, type RowsBy } from './timeline';
import TimelineFrame from './TimelineFrame.vue';

/** Past this the colours repeat too often for a legend to help; hovering names the flow. */
const FLOWS_IN_LEGEND = 8;

const [plan, files, workspace] = [usePlan(), useFiles(), useWorkspace()];
const [project, run, selection] = [useProject(), useRun(), useSelection()];
const timeline = useTemplateRef<{ zoom: (factor: number) => Promise<void> }>('timeline');
const rowsBy = ref<RowsBy>('channel');
const admitted = computed(() => plan.shown?.flows.filter((flow) => flow.admitted) ?? []);
const scene = usePlanScene(rowsBy);
</script>

<template>
  <div class="view">
    <TimelineFrame v-if="plan.shown && scene" v-model="rowsBy" :timeline="timeline" planned>
      <template #facts>
        <span class="hint figure spacer">
          {{ plan.shown.slotframe }} slots of {{ formatMs(plan.shown.slotMs) }}, repeating every
          {{ formatMs(plan.shown.slotframe * plan.shown.slotMs) }} ·
          {{ counted(plan.shown.cells.length, 'cell') }}
        </span>
      </template>
      <template #tools>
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
      </template>
      <SlotTimeline
        ref="timeline"
        :class="{ stale: plan.stale }"
        :scene="scene"
        :hop-of="({ from, to }) => `${project.nameOf(from)} → ${project.nameOf(to)}`"
        :selection="selection.current"
        :playhead-slot="run.report && !run.forming ? slotAt(run.report.durationS, plan.shown) : undefined"
        @choose="selection.select($event && { kind: 'cell', cell: $event })"
      />
      <template #legend>
        <template v-if="admitted.length <= FLOWS_IN_LEGEND">
          <FlowChip v-for="{ id } in admitted" :id="id" :key="id" />
        </template>
        <span v-else class="hint">Coloured by flow. Click a cell to light up its flow.</span>
      </template>
    </TimelineFrame>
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
</style>
