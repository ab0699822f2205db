<script setup lang="ts">
import { computed } from 'vue';
import type { Link } from '../../shared/model/links';
import type { ProjectLink } from '../../shared/model/project';
import { counted } from '../../shared/units';
import { CHANCE } from '../components/formats';
import NodeChip from '../components/NodeChip.vue';
import { changeLink, joins } from '../editing/links';
import { usePlaces } from '../stores/places';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import FigureList from './FigureList.vue';
import FlowChips from './FlowChips.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const props = defineProps<{ link: Link }>();
const project = useProject();
const plan = usePlan();
const places = usePlaces();

const isThis = computed(() => joins(props.link.a, props.link.b));
const listed = computed(() => project.current.links?.find(isThis.value));
const cells = computed(
  () => plan.shown?.cells.filter(({ from, to }) => isThis.value({ a: from, b: to })) ?? [],
);
const flowIds = computed(() =>
  [...plan.flows.values()]
    .filter(({ path }) => path.some((a, i) => isThis.value({ a, b: path[i + 1] ?? a })))
    .map(({ id }) => id),
);
const lengthM = computed(() => {
  const [a, b] = [places.of(props.link.a), places.of(props.link.b)];
  return Math.hypot(a.x - b.x, a.y - b.y);
});

function set(patch: Partial<ProjectLink>): void {
  project.edit('Change link', (p) => changeLink(p, props.link.a, props.link.b, patch));
}
</script>

<template>
  <InspectorSection>
    <div class="row wrapping">
      <NodeChip :id="link.a" /> <span class="muted">to</span> <NodeChip :id="link.b" />
    </div>
    <NumberField
      label="Delivery"
      tip="The chance that one attempt succeeds, acknowledgement included"
      :value="Number(link.pdr.toFixed(4))"
      :format="CHANCE"
      @commit="set({ pdr: $event })"
    />
    <NumberField
      label="The way back"
      :value="listed?.pdrBack"
      fallback="The same"
      :format="CHANCE"
      @commit="set({ pdrBack: $event })"
    />
    <NumberField
      label="Signal"
      :value="listed?.rssi"
      :fallback="link.rssi"
      :format="{ unit: 'dBm', min: -150, max: 30 }"
      @commit="set({ rssi: $event })"
    />
    <FigureList v-if="places.toScale" :figures="{ Length: `${lengthM.toFixed(1)} m` }" />
    <p v-if="!listed" class="hint">
      This link comes from the radio range. Changing it turns all links into a list.
    </p>
  </InspectorSection>
  <InspectorSection title="In the plan">
    <FigureList v-if="cells.length > 0" :figures="{ 'In each slotframe': counted(cells.length, 'cell') }" />
    <p v-else-if="flowIds.length === 0" class="hint">No route uses this link.</p>
    <FlowChips :ids="flowIds" />
  </InspectorSection>
</template>
