<script setup lang="ts">
import { computed } from 'vue';
import type { Cell } from '../../shared/model/plan';
import { formatMs } from '../../shared/units';
import FlowChip from '../components/FlowChip.vue';
import NodeChip from '../components/NodeChip.vue';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';
import { isRetry } from '../views/schedule/timeline';
import FigureList from './FigureList.vue';
import InspectorSection from './InspectorSection.vue';

const props = defineProps<{ cell: Cell }>();
const plan = usePlan();
const project = useProject();
const selection = useSelection();

const cells = computed(() => plan.shown?.cells ?? []);
const journey = computed(() =>
  cells.value.filter(
    ({ flow, repetition }) => flow === props.cell.flow && repetition === props.cell.repetition,
  ),
);
const sharers = computed(() =>
  cells.value.filter(
    (other) => other !== props.cell && other.slot === props.cell.slot && other.channel === props.cell.channel,
  ),
);
const lists = computed(() =>
  [
    { title: 'The packet’s journey', cells: journey.value, marksRetries: true },
    { title: 'Reused out of earshot by', cells: sharers.value, marksRetries: false },
  ].filter((list) => list.cells.length > 0),
);
</script>

<template>
  <InspectorSection>
    <div class="row wrapping">
      <NodeChip :id="cell.from" /> <span class="muted">sends to</span> <NodeChip :id="cell.to" />
    </div>
    <div class="row"><span class="muted figure spacer">Flow</span><FlowChip :id="cell.flow" /></div>
    <FigureList
      :figures="{
        'Into the slotframe': formatMs(cell.slot * (plan.shown?.slotMs ?? 0)),
        'Channel offset': String(cell.channel),
        Repetition: `${cell.repetition + 1} of ${plan.flows.get(cell.flow)?.repetitions ?? 1}`,
      }"
    />
    <p class="hint">The planner places the cells. To change them, change the flow.</p>
  </InspectorSection>
  <InspectorSection v-for="list in lists" :key="list.title" :title="list.title">
    <ol>
      <li v-for="(other, i) in list.cells" :key="i">
        <button
          class="list-button"
          :aria-current="other === cell"
          @click="selection.select({ kind: 'cell', cell: other })"
        >
          <span class="clipped spacer"
            >{{ project.shortNameOf(other.from) }} → {{ project.shortNameOf(other.to) }}</span
          >
          <span class="hint figure"
            >{{ list.marksRetries && isRetry(list.cells, i) ? 'retry, ' : '' }}slot {{ other.slot }}</span
          >
        </button>
      </li>
    </ol>
  </InspectorSection>
</template>

<style scoped>
ol {
  margin: 0 -6px;
}

[aria-current='true'] {
  background: var(--accent-soft);
}
</style>
