<script setup lang="ts">
import { Link2, Plus } from '@lucide/vue';
import { computed } from 'vue';
import { batteryOf, isMainsPowered, isRoot } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { ProjectNode } from '../../shared/model/project';
import { PERCENT } from '../components/formats';
import NodeChip from '../components/NodeChip.vue';
import { changeNodes } from '../editing/nodes';
import { useActions } from '../stores/actions';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import CheckField from './CheckField.vue';
import FaultButtons from './FaultButtons.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const props = defineProps<{ ids: NodeId[] }>();

const SHOWN = 24;
const project = useProject();
const run = useRun();
const actions = useActions();

const nodes = computed(() => props.ids.flatMap((id) => project.nodes.get(id) ?? []));
const commonBattery = computed(() => {
  const [first, ...others] = new Set(nodes.value.map(batteryOf));
  return others.length === 0 ? first : undefined;
});

function set(patch: Partial<ProjectNode>): void {
  project.edit('Change nodes', (p) => changeNodes(p, props.ids, () => patch));
}

function link(): void {
  const [a, b] = props.ids;
  if (a !== undefined && b !== undefined) actions.link(a, b);
}
</script>

<template>
  <InspectorSection>
    <div class="row wrapping">
      <NodeChip v-for="id in ids.slice(0, SHOWN)" :id="id" :key="id" />
      <span v-if="ids.length > SHOWN" class="hint">and {{ ids.length - SHOWN }} more</span>
    </div>
  </InspectorSection>
  <InspectorSection v-if="run.report" title="In the simulation"><FaultButtons :ids="ids" /></InspectorSection>
  <InspectorSection>
    <NumberField
      label="Battery at start"
      :value="commonBattery"
      fallback="Mixed"
      :format="PERCENT"
      @commit="set({ battery: $event })"
    />
    <CheckField label="Mains powered" :value="nodes.every(isMainsPowered)" @commit="set({ mains: $event })" />
    <button v-if="ids.length === 2" class="button" @click="link"><Link2 :size="14" /> Link these two</button>
    <button v-if="!nodes.every(isRoot)" class="button" @click="actions.addFlows(ids)">
      <Plus :size="14" /> Add a flow from each
    </button>
  </InspectorSection>
</template>
