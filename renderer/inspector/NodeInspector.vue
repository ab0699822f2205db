<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import { batteryOf, energyOf, isMainsPowered, isRoot } from '../../shared/model/defaults';
import type { EnergyProfile } from '../../shared/model/energy';
import type { NodeLoad } from '../../shared/model/plan';
import type { ProjectNode } from '../../shared/model/project';
import type { NodeReport, NodeState } from '../../shared/model/simulation';
import { counted, formatCurrent, formatDays, formatRatio } from '../../shared/units';
import { COORDINATE_M, formatClock, PERCENT } from '../components/formats';
import NodePicker from '../components/NodePicker.vue';
import SelectInput from '../components/SelectInput.vue';
import TextInput from '../components/TextInput.vue';
import { changeNodes } from '../editing/nodes';
import { patchedGroup } from '../editing/patch';
import { useActions } from '../stores/actions';
import { usePlaces } from '../stores/places';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import CheckField from './CheckField.vue';
import { describeEnergy } from './energy-presets';
import EnergyFields from './EnergyFields.vue';
import FaultButtons from './FaultButtons.vue';
import FieldRow from './FieldRow.vue';
import FigureList from './FigureList.vue';
import FlowChips from './FlowChips.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const props = defineProps<{ node: ProjectNode }>();

const ROLES: { value: ProjectNode['role']; label: string }[] = [
  { value: 'mote', label: 'Device' },
  { value: 'root', label: 'Root (gateway)' },
];
const STATES: Record<NodeState, string> = {
  scanning: 'Looking for the network',
  joined: 'Joined',
  failed: 'Failed',
  drained: 'Battery empty',
};

const [project, plan, run] = [useProject(), usePlan(), useRun()];
const [selection, actions, places] = [useSelection(), useActions(), usePlaces()];

const load = computed(() => plan.loads.get(props.node.id));
const report = computed(() => run.nodes.get(props.node.id));
const flowIds = computed(
  () => plan.shown?.flows.filter(({ path }) => path.includes(props.node.id)).map(({ id }) => id) ?? [],
);
const neighbours = computed(() =>
  project.usableLinks
    .filter(({ a, b }) => a === props.node.id || b === props.node.id)
    .map(({ a, b, pdr, pdrBack, rssi }) => ({
      rssi,
      ...(a === props.node.id ? { id: b, pdr } : { id: a, pdr: pdrBack }),
    }))
    .sort((p, q) => q.pdr - p.pdr || q.rssi - p.rssi),
);

function planned({ load, txCells, rxCells }: NodeLoad): Record<string, string> {
  if (!plan.scheduled) return { 'Channel busy': formatRatio(load) };
  return {
    'Slots in use': formatRatio(load),
    'Sends in': counted(txCells, 'cell'),
    'Listens in': counted(rxCells, 'cell'),
  };
}

function measured(node: NodeReport): Record<string, string> {
  return {
    State: STATES[node.state],
    ...(node.joinedS !== null && { 'Joined at': formatClock(node.joinedS) }),
    ...(node.parent !== null && { Parent: project.nameOf(node.parent) }),
    'Radio on': formatRatio(node.serviceDutyCycle),
    'Mean current': formatCurrent(node.meanCurrentMa),
    ...(!node.mainsPowered && {
      Battery: formatRatio(Number(node.battery.toFixed(3))),
      ...(node.drainedS === null
        ? { 'Battery life': formatDays(node.state === 'failed' ? null : node.lifetimeDays) }
        : { 'Ran out at': formatClock(node.drainedS) }),
    }),
    Waiting: counted(node.queued, 'packet'),
    'Flow table': counted(node.rules, 'rule'),
  };
}

function set(patch: Partial<ProjectNode>): void {
  project.edit('Change node', (p) => changeNodes(p, [props.node.id], () => patch));
}

function move(axis: 'x' | 'y', valueM = 0): void {
  places.move(new Map([[props.node.id, { ...places.of(props.node.id), [axis]: valueM }]]));
}

function setEnergy(patch: Partial<EnergyProfile>): void {
  set({ energy: patchedGroup(props.node.energy, patch) });
}
</script>

<template>
  <InspectorSection v-if="report" title="In the simulation">
    <FigureList :figures="measured(report)" />
    <FaultButtons :ids="[node.id]" />
  </InspectorSection>
  <InspectorSection>
    <FieldRow label="Name">
      <TextInput
        label="Name"
        :value="node.name ?? ''"
        :placeholder="`Node ${node.id}`"
        @commit="set({ name: $event || undefined })"
      />
    </FieldRow>
    <FieldRow label="Role">
      <SelectInput
        label="Role"
        :value="node.role ?? 'mote'"
        :options="ROLES"
        otherwise="Whisper node"
        @commit="set({ role: $event })"
      />
    </FieldRow>
    <NumberField
      label="Position x"
      :value="node.x"
      fallback="Unknown"
      :format="COORDINATE_M"
      @commit="move('x', $event)"
    />
    <NumberField
      label="Position y"
      :value="node.y"
      fallback="Unknown"
      :format="COORDINATE_M"
      @commit="move('y', $event)"
    />
    <NumberField
      v-if="!isMainsPowered(node)"
      label="Battery at start"
      :value="batteryOf(node)"
      :format="PERCENT"
      @commit="set({ battery: $event })"
    />
    <CheckField label="Mains powered" :value="isMainsPowered(node)" @commit="set({ mains: $event })" />
    <FigureList v-if="node.address" :figures="{ Address: node.address }" />
  </InspectorSection>
  <InspectorSection title="In the plan" :summary="counted(flowIds.length, 'flow')">
    <FigureList v-if="load && flowIds.length > 0" :figures="planned(load)" />
    <p v-else class="hint">No admitted flow uses this node.</p>
    <FlowChips :ids="flowIds" />
    <button v-if="!isRoot(node)" class="button" @click="actions.addFlows([node.id])">
      <Plus :size="14" /> Add a flow from here
    </button>
  </InspectorSection>
  <InspectorSection title="Links" :summary="counted(neighbours.length, 'neighbour')">
    <p v-if="neighbours.length === 0" class="hint">This node hears no other.</p>
    <ul v-else class="neighbours">
      <li v-for="{ id, pdr, rssi } in neighbours" :key="id">
        <button class="list-button" @click="selection.select({ kind: 'link', a: node.id, b: id })">
          <span class="clipped spacer">{{ project.nameOf(id) }}</span>
          <span class="figure">{{ formatRatio(pdr) }}</span>
          <span class="figure hint">{{ Math.round(rssi) }} dBm</span>
        </button>
      </li>
    </ul>
    <NodePicker label="Link to" placeholder="Link to…" @pick="actions.link(node.id, $event)" />
  </InspectorSection>
  <InspectorSection
    title="Energy"
    :summary="node.energy ? describeEnergy(energyOf(project.current, node)) : 'As the project'"
    folded
  >
    <EnergyFields :own="node.energy" :inherited="energyOf(project.current)" @commit="setEnergy" />
    <button v-if="node.energy" class="button" @click="set({ energy: undefined })">
      Use the project’s profile
    </button>
  </InspectorSection>
</template>

<style scoped>
.neighbours {
  max-height: 170px;
  margin: 0 -6px;
  overflow: auto;
}
</style>
