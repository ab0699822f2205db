<script setup lang="ts">
import { Trash2, X } from '@lucide/vue';
import { computed } from 'vue';
import { counted } from '../../shared/units';
import IconButton from '../components/IconButton.vue';
import { joins } from '../editing/links';
import { useActions } from '../stores/actions';
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';
import CellInspector from './CellInspector.vue';
import FlowInspector from './FlowInspector.vue';
import InspectorFrame from './InspectorFrame.vue';
import LinkInspector from './LinkInspector.vue';
import NodeInspector from './NodeInspector.vue';
import NodesInspector from './NodesInspector.vue';
import ProjectInspector from './ProjectInspector.vue';

const project = useProject();
const selection = useSelection();
const actions = useActions();

const node = computed(() => project.nodes.get(selection.nodeId ?? -1));
const flow = computed(() =>
  selection.current?.kind === 'flow' ? project.flows.get(selection.current.id) : undefined,
);
const link = computed(() => {
  const chosen = selection.current;
  return chosen?.kind === 'link' ? project.links.find(joins(chosen.a, chosen.b)) : undefined;
});

const heading = computed(() => {
  if (node.value) {
    return { kind: node.value.name ? `Node ${node.value.id}` : '', name: project.nameOf(node.value.id) };
  }
  if (flow.value) return { kind: 'Flow', name: flow.value.id };
  if (link.value) return { kind: 'Link', name: [link.value.a, link.value.b].map(project.nameOf).join(' – ') };
  if (selection.cell) return { kind: 'Cell', name: `Slot ${selection.cell.slot}` };
  return { kind: '', name: selection.current ? counted(selection.nodeIds.length, 'node') : 'Project' };
});
</script>

<template>
  <InspectorFrame v-bind="heading">
    <template v-if="selection.current" #buttons>
      <IconButton v-if="!selection.cell" :icon="Trash2" label="Delete" @click="actions.deleteSelected" />
      <IconButton :icon="X" label="Back to the project’s settings" @click="selection.clear" />
    </template>
    <NodeInspector v-if="node" :key="node.id" :node="node" />
    <NodesInspector v-else-if="selection.nodeIds.length > 0" :ids="selection.nodeIds" />
    <LinkInspector v-else-if="link" :key="`${link.a}-${link.b}`" :link="link" />
    <FlowInspector v-else-if="flow" :key="`flow-${flow.index}`" :flow="flow" />
    <CellInspector v-else-if="selection.cell" :cell="selection.cell" />
    <ProjectInspector v-else />
  </InspectorFrame>
</template>
