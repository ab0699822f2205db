<script setup lang="ts">
import { computed } from 'vue';
import type { Flow } from '../../shared/model/defaults';
import type { PlannedFlow } from '../../shared/model/plan';
import type { ProjectFlow } from '../../shared/model/project';
import type { FlowReport } from '../../shared/model/simulation';
import { counted, formatCount, formatMs, formatRatio } from '../../shared/units';
import FlowStatus from '../components/FlowStatus.vue';
import { INTERVAL_MS, CHANCE, PRIORITIES, TIME_S } from '../components/formats';
import HexBytes from '../components/HexBytes.vue';
import NodeChip from '../components/NodeChip.vue';
import NodePicker from '../components/NodePicker.vue';
import RouteChips from '../components/RouteChips.vue';
import SelectInput from '../components/SelectInput.vue';
import SuggestionButton from '../components/SuggestionButton.vue';
import TextInput from '../components/TextInput.vue';
import { gapWarning, onTheirWay, outOfSettled, planCaveat } from '../components/traffic';
import LiveRoute from '../control/inspector/LiveRoute.vue';
import { useActions } from '../stores/actions';
import { useControl } from '../stores/control';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import FieldRow from './FieldRow.vue';
import FigureList from './FigureList.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const props = defineProps<{ flow: Flow }>();
const [project, plan, run, actions] = [useProject(), usePlan(), useRun(), useActions()];
const control = useControl();

const written = computed(() => project.current.flows?.[props.flow.index]);
const planned = computed(() => plan.flows.get(props.flow.id));
const report = computed(() => run.flows.get(props.flow.id));
const judged = computed(() => run.startedFlows.get(props.flow.id) ?? props.flow);
const packets = computed(() => plan.shown?.packets.filter(({ flow }) => flow === props.flow.id) ?? []);

function predicted(flow: PlannedFlow): Record<string, string> {
  if (!plan.scheduled) {
    return { Hops: formatCount(flow.path.length - 1), Reliability: formatRatio(flow.reliability) };
  }
  return {
    'Worst latency': formatMs(flow.worstLatencyMs),
    'Worst gap': formatMs(flow.worstGapMs),
    Reliability: formatRatio(flow.reliability),
    Served: `${flow.repetitions}× per slotframe`,
  };
}

function measured(flow: FlowReport): Record<string, string> {
  return {
    Delivered: outOfSettled(flow.delivered, flow),
    'Delivery ratio': formatRatio(flow.deliveryRatio),
    'On the way': counted(onTheirWay(flow), 'packet'),
    'Late or lost': counted(flow.deadlineMisses, 'packet'),
    'Mean latency': formatMs(flow.meanLatencyMs),
    'Worst latency': formatMs(flow.worstLatencyMs),
    'Longest gap': formatMs(flow.worstGapMs),
    ...(judged.value.limitsGap && { 'Long gaps': formatCount(flow.longGaps) }),
    ...(flow.borrowed > 0 && { 'On a borrowed route': counted(flow.borrowed, 'packet') }),
  };
}

function warnings(flow: FlowReport): Record<string, string | undefined> {
  return {
    'Late or lost': flow.deadlineMisses > 0 ? 'Some packets missed the deadline' : undefined,
    'Longest gap': gapWarning(judged.value, flow),
    'Long gaps': flow.longGaps > 0 ? 'Deliveries that came more than a deadline apart' : undefined,
  };
}

function set(patch: Partial<ProjectFlow>): void {
  actions.changeFlow(props.flow.id, patch);
}
</script>

<template>
  <LiveRoute v-if="control.connected" :flow="flow" />
  <InspectorSection v-if="!control.connected || !planned?.admitted">
    <div class="row">
      <FlowStatus class="spacer" :flow-id="flow.id" /><SuggestionButton :flow-id="flow.id" />
    </div>
    <RouteChips v-if="planned?.admitted" label="Route" :path="planned.path" />
    <template v-else-if="planned">
      <p>{{ planned.reason }}</p>
      <div v-if="planned.bottleneck !== null" class="row">
        <span class="muted spacer">Bottleneck</span><NodeChip :id="planned.bottleneck" />
      </div>
    </template>
  </InspectorSection>
  <InspectorSection v-if="planned?.admitted" title="In the plan">
    <FigureList :class="{ muted: plan.stale }" :figures="predicted(planned)" />
    <p class="hint">{{ planCaveat(plan.scheduled) }}</p>
  </InspectorSection>
  <InspectorSection v-if="report" title="In the simulation">
    <FigureList v-if="report.began" :figures="measured(report)" :warnings="warnings(report)" />
    <p v-else class="hint">
      This flow has not begun{{ run.forming ? '; the network is still forming' : '' }}.
    </p>
  </InspectorSection>
  <InspectorSection title="Requirements" :summary="`Within ${formatMs(flow.deadlineMs)}`">
    <FieldRow label="Name"
      ><TextInput label="Name" :value="flow.id" @commit="set({ id: $event })"
    /></FieldRow>
    <FieldRow label="From">
      <NodePicker
        label="From"
        none="Any root"
        :value="written?.from"
        @pick="set({ from: $event })"
        @clear="set({ from: undefined })"
      />
    </FieldRow>
    <FieldRow label="To">
      <NodePicker
        label="To"
        none="Any root"
        :value="written?.to"
        @pick="set({ to: $event })"
        @clear="set({ to: undefined })"
      />
    </FieldRow>
    <FieldRow v-if="plan.scheduled" label="Priority">
      <SelectInput
        label="Priority"
        :value="flow.priority"
        :options="PRIORITIES"
        @commit="set({ priority: $event })"
      />
    </FieldRow>
    <NumberField
      label="Deadline"
      :value="flow.deadlineMs"
      :format="INTERVAL_MS"
      @commit="set({ deadlineMs: $event })"
    />
    <NumberField
      label="Period"
      :value="written?.periodMs"
      :fallback="flow.periodMs"
      :format="INTERVAL_MS"
      @commit="set({ periodMs: $event })"
    />
    <NumberField
      label="Reliability target"
      :tip="
        plan.scheduled
          ? 'The planner adds retry cells until a packet arrives with this chance'
          : 'A finding says if the route falls short of this'
      "
      :value="written?.reliability"
      fallback="None"
      :format="CHANCE"
      @commit="set({ reliability: $event })"
    />
    <NumberField
      label="Payload"
      :value="flow.payloadBytes"
      :format="{ unit: 'bytes', min: 0, max: 65_535, integer: true }"
      @commit="set({ payloadBytes: $event })"
    />
    <NumberField
      label="Starts at"
      :value="written?.startS"
      fallback="When ready"
      :format="TIME_S"
      @commit="set({ startS: $event })"
    />
  </InspectorSection>
  <InspectorSection
    v-if="packets.length > 0"
    title="OpenPathTSCH"
    :summary="counted(packets.length, 'packet')"
    folded
  >
    <figure v-for="({ hex }, i) in packets" :key="i">
      <figcaption class="hint">Packet {{ i + 1 }}, {{ counted(hex.length / 2, 'byte') }}</figcaption>
      <HexBytes :hex="hex" />
    </figure>
  </InspectorSection>
</template>
