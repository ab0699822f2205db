<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { pairKey } from '../../../shared/model/project';
import { formatRssi } from '../../components/formats';
import IconButton from '../../components/IconButton.vue';
import NodeChip from '../../components/NodeChip.vue';
import FigureList from '../../inspector/FigureList.vue';
import InspectorFrame from '../../inspector/InspectorFrame.vue';
import InspectorPanel from '../../inspector/InspectorPanel.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useControl } from '../../stores/control';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { counted } from '../../../shared/units';
import ConnectionFacts from './ConnectionFacts.vue';
import LiveNodeFacts from './LiveNodeFacts.vue';

const [control, project, selection] = [useControl(), useProject(), useSelection()];

const node = computed(() => control.nodes.get(selection.nodeId ?? -1));
const link = computed(() => {
  const chosen = selection.current;
  return chosen?.kind === 'link' ? control.links.get(pairKey(chosen.a, chosen.b)) : undefined;
});
const members = computed(() => (link.value ? [link.value.a, link.value.b] : selection.nodeIds));
const heading = computed(() => {
  if (node.value) {
    const { id } = node.value;
    return { kind: project.nodes.get(id)?.name ? `Node ${id}` : '', name: project.nameOf(id) };
  }
  if (link.value) return { kind: 'Link', name: members.value.map(project.nameOf).join(' – ') };
  return { kind: '', name: selection.current ? counted(members.value.length, 'node') : 'Live network' };
});
</script>

<template>
  <InspectorPanel v-if="selection.flowId !== null" />
  <InspectorFrame v-else v-bind="heading">
    <template v-if="selection.current" #buttons>
      <IconButton :icon="X" label="Back to the connection" @click="selection.clear" />
    </template>
    <LiveNodeFacts v-if="node" :key="node.id" :node="node" />
    <InspectorSection v-else-if="selection.current">
      <div class="row wrapping"><NodeChip v-for="id in members" :id="id" :key="id" /></div>
      <FigureList v-if="link" :figures="{ Signal: formatRssi(link.rssi) }" />
    </InspectorSection>
    <ConnectionFacts v-else-if="control.status" :status="control.status" />
  </InspectorFrame>
</template>
