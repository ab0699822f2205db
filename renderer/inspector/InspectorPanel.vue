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
  <aside aria-label="Inspector">
    <div class="row heading">
      <h2 class="clipped" :title="heading.name">{{ heading.name }}</h2>
      <span class="hint figure spacer">{{ heading.kind }}</span>
      <template v-if="selection.current">
        <IconButton v-if="!selection.cell" :icon="Trash2" label="Delete" @click="actions.deleteSelected" />
        <IconButton :icon="X" label="Back to the project’s settings" @click="selection.clear" />
      </template>
    </div>
    <div class="sections">
      <NodeInspector v-if="node" :key="node.id" :node="node" />
      <NodesInspector v-else-if="selection.nodeIds.length > 0" :ids="selection.nodeIds" />
      <LinkInspector v-else-if="link" :key="`${link.a}-${link.b}`" :link="link" />
      <FlowInspector v-else-if="flow" :key="`flow-${flow.index}`" :flow="flow" />
      <CellInspector v-else-if="selection.cell" :cell="selection.cell" />
      <ProjectInspector v-else />
    </div>
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(272px, 21vw, 320px);
  border-left: 1px solid var(--line);
  background: var(--chrome);
}

.heading {
  flex: none;
  gap: 0;
  height: var(--bar-height);
  padding: 0 8px 0 14px;
  border-bottom: 1px solid var(--line);
}

h2 {
  margin-right: 8px;
}

.sections {
  position: relative;
  overflow: hidden auto;
}
</style>
