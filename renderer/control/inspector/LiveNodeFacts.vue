<script setup lang="ts">
import { computed } from 'vue';
import type { LiveNode } from '../../../shared/model/control';
import { formatCount } from '../../../shared/units';
import RowList from '../../capture/inspector/RowList.vue';
import { formatRssi, formatWhen } from '../../components/formats';
import FigureList from '../../inspector/FigureList.vue';
import FlowChips from '../../inspector/FlowChips.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useControl } from '../../stores/control';
import { usePlaces } from '../../stores/places';
import { useProject } from '../../stores/project';
import { useReadings } from '../../stores/readings';
import { useSelection } from '../../stores/selection';
import { wholePercent } from '../../views/network/colour-scales';
import { LIVE_NODE_STATES } from '../control-words';
import { neighboursOf } from '../next-hops';
import NodeRules from './NodeRules.vue';
import NodeSettings from './NodeSettings.vue';

const props = defineProps<{ node: LiveNode }>();

const AILMENTS: Partial<Record<LiveNode['state'], string>> = {
  silent: 'It has stopped reporting',
  missing: 'It is in the project, and has not reported',
};
const [control, project, selection, readings] = [useControl(), useProject(), useSelection(), useReadings()];
const places = usePlaces();

const reading = computed(() => readings.byNode.get(props.node.id));
const figures = computed(() => {
  const { state, sink, hops, battery, lastReportMs, rules } = props.node;
  return {
    State: LIVE_NODE_STATES[state],
    'Last report': lastReportMs === null ? 'None' : formatWhen(lastReportMs),
    ...(sink ? { Role: 'Sink' } : { 'Hops to a sink': String(hops ?? '–') }),
    Battery: battery === null ? '–' : wholePercent(battery),
    'Rules, as believed': formatCount(rules),
  };
});
const neighbours = computed(() => neighboursOf(props.node.id, [...control.links.values()]));
const neighbourRows = computed(() =>
  neighbours.value.map(({ id, rssi }) => ({
    name: project.nameOf(id),
    figure: formatRssi(rssi),
    run: selection.selectNodes.bind(null, [id]),
  })),
);
const flows = computed(() =>
  [...control.routes].filter(([, path]) => path.includes(props.node.id)).map(([flow]) => flow),
);

/** Where it is drawn, unless the project has no positions to go with that. */
function adopt(): void {
  const { id, sink } = props.node;
  const node = { id, ...(sink && { role: 'root' as const }), ...(!places.madeUp && control.places.get(id)) };
  project.edit('Add node', (current) => ({ ...current, nodes: [...current.nodes, node] }));
}
</script>

<template>
  <InspectorSection>
    <FigureList :figures="figures" :warnings="{ State: AILMENTS[node.state] }" />
    <div v-if="!project.nodes.has(node.id)" class="row">
      <span class="hint spacer">It is not in the project.</span>
      <button class="button small" @click="adopt">Add it</button>
    </div>
    <FlowChips :ids="flows" />
    <button
      class="button"
      :disabled="!control.armed || node.state === 'missing' || reading?.state === 'reading'"
      @click="readings.read(node.id)"
    >
      {{ reading?.state === 'reading' ? 'Reading…' : 'Read from the node' }}
    </button>
    <p v-if="reading?.state === 'failed'" class="danger" role="alert">{{ reading.error }}</p>
    <p v-if="node.state === 'missing'" class="hint">A node can be read once it has reported.</p>
    <p v-else-if="reading?.state === 'read'" class="hint">As read at {{ formatWhen(reading.atMs) }}.</p>
    <p v-else-if="!control.armed" class="hint">
      Reading its settings and rules sends packets, so it needs an armed connection.
    </p>
  </InspectorSection>
  <template v-if="reading?.state === 'read'">
    <NodeSettings :reading="reading" />
    <NodeRules :reading="reading" :neighbours="neighbours.map(({ id }) => id)" />
  </template>
  <RowList title="Neighbours" :rows="neighbourRows" />
</template>
