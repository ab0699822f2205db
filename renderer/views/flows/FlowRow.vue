<script setup lang="ts">
import { computed } from 'vue';
import type { Flow } from '../../../shared/model/defaults';
import type { ProjectFlow } from '../../../shared/model/project';
import { formatMs, formatRatio } from '../../../shared/units';
import FlowStatus from '../../components/FlowStatus.vue';
import { INTERVAL_MS, CHANCE, PRIORITIES } from '../../components/formats';
import MarkedFigure from '../../components/MarkedFigure.vue';
import NodePicker from '../../components/NodePicker.vue';
import NumberInput from '../../components/NumberInput.vue';
import SelectInput from '../../components/SelectInput.vue';
import TextInput from '../../components/TextInput.vue';
import { gapWarning, outOfSettled } from '../../components/traffic';
import { useActions } from '../../stores/actions';
import { useFlowStates } from '../../stores/flow-states';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { flowColour } from '../../style/palette';
import type { Column } from './columns';
import RefusalCell from './RefusalCell.vue';

const props = defineProps<{ flow: Flow; columns: Column[] }>();
const [project, plan, run, selection, actions] = [
  useProject(),
  usePlan(),
  useRun(),
  useSelection(),
  useActions(),
];
const states = useFlowStates();

const written = computed(() => project.current.flows?.[props.flow.index]);
const planned = computed(() => plan.flows.get(props.flow.id));
const measured = computed(() => run.flows.get(props.flow.id));
const route = computed(() => planned.value?.path.map(project.shortNameOf).join(' › '));
const shown = computed(() => new Set(props.columns.map(({ title }) => title)));

/** The reason takes the place of the plan's figures or, where those do not fit, of measurements that never come. */
const refusal = computed(() => {
  if (planned.value?.admitted !== false) return null;
  const group =
    shown.value.has('Reliability') || states.of(props.flow.id) !== 'refused' ? 'Plan' : 'Simulation';
  const span = props.columns.filter((column) => column.group === group).length;
  return span > 0 ? { group, cell: { planned: planned.value, span } } : null;
});

function set(patch: Partial<ProjectFlow>): void {
  actions.changeFlow(props.flow.id, patch);
}

function select(): void {
  selection.selectFlow(props.flow.id);
}
</script>

<template>
  <div
    role="row"
    :aria-label="flow.id"
    :aria-selected="selection.flowId === flow.id"
    :class="{ stale: plan.stale }"
    @click="select"
    @focusin="select"
  >
    <div role="gridcell" class="name" :title="flow.id">
      <span class="swatch" :style="{ background: flowColour(flow.index) }" />
      <TextInput label="Name" :value="flow.id" @commit="set({ id: $event })" />
    </div>
    <div role="gridcell" class="text"><FlowStatus :flow-id="flow.id" /></div>
    <RefusalCell v-if="refusal?.group === 'Simulation'" class="text divided" v-bind="refusal.cell" />
    <template v-else-if="shown.has('Delivered')">
      <div role="gridcell" class="number divided">{{ formatRatio(measured?.deliveryRatio ?? null) }}</div>
      <div role="gridcell" class="number" :class="{ warning: measured?.deadlineMisses }">
        <span class="clipped">{{
          measured?.began ? outOfSettled(measured.deadlineMisses, measured) : '–'
        }}</span>
      </div>
      <div role="gridcell" class="number">
        <MarkedFigure
          :text="formatMs(measured?.worstGapMs ?? null)"
          :warning="gapWarning(run.startedFlows.get(flow.id) ?? flow, measured)"
        />
      </div>
    </template>
    <div v-if="shown.has('From')" role="gridcell" class="required">
      <NodePicker
        label="From"
        none="Any root"
        :value="written?.from"
        @pick="set({ from: $event })"
        @clear="set({ from: undefined })"
      />
    </div>
    <div v-if="shown.has('To')" role="gridcell" class="required">
      <NodePicker
        label="To"
        none="Any root"
        :value="written?.to"
        @pick="set({ to: $event })"
        @clear="set({ to: undefined })"
      />
    </div>
    <div v-if="shown.has('Priority')" role="gridcell" class="required">
      <SelectInput
        label="Priority"
        :value="flow.priority"
        :options="PRIORITIES"
        @commit="set({ priority: $event })"
      />
    </div>
    <div role="gridcell" class="required">
      <NumberInput
        label="Deadline"
        :value="flow.deadlineMs"
        :format="INTERVAL_MS"
        @commit="set({ deadlineMs: $event })"
      />
    </div>
    <div v-if="shown.has('Period')" role="gridcell" class="required">
      <NumberInput
        label="Period"
        :value="written?.periodMs"
        :fallback="flow.periodMs"
        :format="INTERVAL_MS"
        @commit="set({ periodMs: $event })"
      />
    </div>
    <div v-if="shown.has('Target')" role="gridcell" class="required">
      <NumberInput
        label="Reliability target"
        :value="written?.reliability"
        fallback="None"
        :format="CHANCE"
        @commit="set({ reliability: $event })"
      />
    </div>
    <RefusalCell v-if="refusal?.group === 'Plan'" class="text planned divided" v-bind="refusal.cell" />
    <template v-else-if="shown.has('Reliability')">
      <template v-if="shown.has('Latency')">
        <div role="gridcell" class="number planned divided">
          {{ formatMs(planned?.worstLatencyMs ?? null) }}
        </div>
        <div role="gridcell" class="number planned">{{ formatMs(planned?.worstGapMs ?? null) }}</div>
      </template>
      <div role="gridcell" class="number planned" :class="{ divided: !shown.has('Latency') }">
        {{ formatRatio(planned?.reliability ?? null) }}
      </div>
      <div v-if="shown.has('Route')" role="gridcell" class="text planned" :title="route">
        <span class="clipped">{{ route }}</span>
      </div>
    </template>
  </div>
</template>

<style scoped>
[role='row'] {
  display: grid;
  grid-template-columns: var(--columns);
  height: var(--row-height);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}

[role='row']:hover {
  background: var(--chrome);
}

[role='row'][aria-selected='true'] {
  background: var(--accent-soft);
}

[role='gridcell'] {
  display: flex;
  align-items: center;
  min-width: 0;
  padding: 0 1px;
}

[role='gridcell'].name {
  padding-left: 12px;
  font-weight: 500;
}

[role='gridcell']:is(.text, .number) {
  gap: 8px;
  padding: 0 9px;
  white-space: nowrap;
}

.number {
  justify-content: end;
  font-variant-numeric: tabular-nums;
}

.divided,
:not(.required) + .required {
  border-left: 1px solid var(--line);
}

.stale .planned {
  color: var(--faint);
}

.input {
  flex: 1;
  height: 26px;
}

.input:not(:hover, :focus-within) {
  border-color: transparent;
  background: none;
}

select.input:not(:hover, :focus) {
  padding-right: 0;
}
</style>
