<script setup lang="ts">
import { computed } from 'vue';
import { isRoot } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { counted } from '../../../shared/units';
import type { MenuItem } from '../../components/menu';
import PopupMenu from '../../components/PopupMenu.vue';
import { changeNodes, type Point } from '../../editing/nodes';
import { useActions } from '../../stores/actions';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import type { Pointing } from './map-canvas';

const props = defineProps<{ pointing: Pointing<NodeId>; map: HTMLElement }>();
const emit = defineEmits<{ addNode: [at: Point]; fit: []; close: [] }>();
const [project, selection, actions] = [useProject(), useSelection(), useActions()];

const { at, target } = props.pointing;
const { left, top } = props.map.getBoundingClientRect();

function nodeItems(ids: NodeId[]): MenuItem[] {
  const subject = selection.nodeId === null ? counted(ids.length, 'node') : project.nameOf(selection.nodeId);
  const roots = ids.every((id) => isRoot(project.nodes.get(id) ?? { id }));
  const faults = (['fail', 'recover'] as const)
    .filter((type) => actions.affectedBy(type, ids).length > 0)
    .map((type) => ({
      label: `${type === 'fail' ? 'Fail' : 'Revive'} ${subject}`,
      run: actions.inflict.bind(null, type, ids),
    }));
  return [
    ...faults,
    {
      label: 'Add a flow from here',
      startsGroup: faults.length > 0,
      disabled: roots,
      run: actions.addFlows.bind(null, ids),
    },
    {
      label: roots ? 'Make an ordinary device' : 'Make a root',
      run: () =>
        project.edit('Change role', (p) => changeNodes(p, ids, () => ({ role: roots ? undefined : 'root' }))),
    },
    { label: `Delete ${subject}`, shortcut: 'Delete', startsGroup: true, run: actions.deleteSelected },
  ];
}

const items = computed((): MenuItem[] => {
  if (target?.kind === 'node') return nodeItems(selection.nodeIds);
  if (target) return [{ label: 'Delete link', shortcut: 'Delete', run: actions.deleteSelected }];
  return [
    {
      label: 'Add a node here',
      run: () => {
        emit('addNode', at);
      },
    },
    {
      label: 'Fit the site',
      shortcut: 'F',
      run: () => {
        emit('fit');
      },
    },
  ];
});
</script>

<template>
  <PopupMenu label="Map" :items="items" :at="{ x: left + at.x, y: top + at.y }" @close="emit('close')" />
</template>
