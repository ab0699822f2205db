<script setup lang="ts">
import { computed } from 'vue';
import type { Flow } from '../../../shared/model/defaults';
import type { ProjectFlow } from '../../../shared/model/project';
import { formatMs, formatRatio } from '../../../shared/units';
import FlowStatus from '../../components/FlowStatus.vue';
import { formatCount, INTERVAL_MS, PERCENT, PRIORITIES } from '../../components/formats';
import NodePicker from '../../components/NodePicker.vue';
import NumberInput from '../../components/NumberInput.vue';
import SelectInput from '../../components/SelectInput.vue';
import SuggestionButton from '../../components/SuggestionButton.vue';
import TextInput from '../../components/TextInput.vue';
import { useActions } from '../../stores/actions';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { flowColour } from '../../style/palette';

const props = defineProps<{ flow: Flow }>();
const [project, plan, run, selection, actions] = [
  useProject(),
  usePlan(),
  useRun(),
  useSelection(),
  useActions(),
];

const written = computed(() => project.current.flows?.[props.flow.index]);
const planned = computed(() => plan.flows.get(props.flow.id));
const measured = computed(() => run.flows.get(props.flow.id));
const route = computed(() => planned.value?.path.map(project.shortNameOf).join(' › '));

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
    <template v-if="run.active">
      <div role="gridcell" class="number divided">{{ formatRatio(measured?.deliveryRatio ?? null) }}</div>
      <div role="gridcell" class="number" :class="{ warning: measured?.deadlineMisses }">
        {{
          measured?.began
            ? `${formatCount(measured.deadlineMisses)} of ${formatCount(measured.generated)}`
            : '–'
        }}
      </div>
      <div role="gridcell" class="number">{{ formatMs(measured?.worstGapMs ?? null) }}</div>
    </template>
    <div role="gridcell" class="divided">
      <NodePicker
        label="From"
        none="Any root"
        :value="written?.from"
        @pick="set({ from: $event })"
        @clear="set({ from: undefined })"
      />
    </div>
    <div role="gridcell">
      <NodePicker
        label="To"
        none="Any root"
        :value="written?.to"
        @pick="set({ to: $event })"
        @clear="set({ to: undefined })"
      />
    </div>
    <div role="gridcell">
      <SelectInput
        label="Priority"
        :value="flow.priority"
        :options="PRIORITIES"
        @commit="set({ priority: $event })"
      />
    </div>
    <div role="gridcell">
      <NumberInput
        label="Deadline"
        :value="flow.deadlineMs"
        :format="INTERVAL_MS"
        @commit="set({ deadlineMs: $event })"
      />
    </div>
    <div role="gridcell">
      <NumberInput
        label="Period"
        :value="written?.periodMs"
        :fallback="flow.periodMs"
        :format="INTERVAL_MS"
        @commit="set({ periodMs: $event })"
      />
    </div>
    <div role="gridcell">
      <NumberInput
        label="Reliability target"
        :value="written?.reliability"
        fallback="None"
        :format="PERCENT"
        @commit="set({ reliability: $event })"
      />
    </div>
    <div
      v-if="planned?.admitted === false"
      role="gridcell"
      aria-colspan="4"
      class="text planned refusal divided"
    >
      <SuggestionButton :flow-id="flow.id" />
      <span class="clipped" :title="planned.reason ?? ''">{{ planned.reason }}</span>
    </div>
    <template v-else>
      <div role="gridcell" class="number planned divided">
        {{ formatMs(planned?.worstLatencyMs ?? null) }}
      </div>
      <div role="gridcell" class="number planned">{{ formatMs(planned?.worstGapMs ?? null) }}</div>
      <div role="gridcell" class="number planned">{{ formatRatio(planned?.reliability ?? null) }}</div>
      <div role="gridcell" class="text planned" :title="route">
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
  position: sticky;
  z-index: 1;
  left: 0;
  padding-left: 12px;
  background: inherit;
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

.divided {
  border-left: 1px solid var(--line);
}

.refusal {
  grid-column: span 4;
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
