import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { positionOf } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Project } from '../../shared/model/project';
import { counted } from '../../shared/units';
import { addNode, lacksPositions, moveNodes, nextNodeId, type Point } from '../editing/nodes';
import { api, connection, messageOf } from '../host/connection';
import { useMessages } from './messages';
import { useProject } from './project';

function placesIn({ nodes }: Project): Map<NodeId, Point> {
  return new Map(nodes.map((node) => [node.id, positionOf(node)]));
}

/** Where the nodes are drawn. A project with no positions gets a layout, which it keeps once a node is moved. */
export const usePlaces = defineStore('places', () => {
  const project = useProject();
  const messages = useMessages();
  const layout = shallowRef<Map<NodeId, Point> | null>(null);

  const madeUp = computed(() => lacksPositions(project.current));
  const toScale = computed(() => !madeUp.value && project.current.toScale !== false);
  /** Empty while a layout is awaited. */
  const all = computed(() =>
    madeUp.value ? (layout.value ?? new Map<NodeId, Point>()) : placesIn(project.current),
  );

  const incomplete = computed(
    () => madeUp.value && project.current.nodes.some(({ id }) => !layout.value?.has(id)),
  );

  function of(id: NodeId): Point {
    return all.value.get(id) ?? { x: 0, y: 0 };
  }

  function placed(target: Project): Project {
    return madeUp.value ? { ...moveNodes(target, all.value), toScale: false } : target;
  }

  function move(places: ReadonlyMap<NodeId, Point>, mergeKey?: string): void {
    project.edit(`Move ${counted(places.size, 'node')}`, (p) => moveNodes(placed(p), places), mergeKey);
  }

  /** Returns the new node, unless the project is full. */
  function add(at: Point): NodeId | null {
    const id = nextNodeId(project.current);
    return project.edit('Add node', (p) => addNode(placed(p), at)) ? id : null;
  }

  watch(
    () => project.opening,
    () => (layout.value = null),
    { flush: 'sync' },
  );
  watch(
    [() => project.opening, incomplete, connection],
    async ([opening]) => {
      if (!incomplete.value || connection.value !== 'open') return;
      const laidOut = await api.layOut(project.current).catch((error: unknown) => {
        messages.notify({ text: `The nodes cannot be laid out: ${messageOf(error)}`, tone: 'error' });
        return project.current;
      });
      if (opening === project.opening) layout.value = placesIn(laidOut);
    },
    { immediate: true },
  );

  return { madeUp, toScale, all, of, move, add };
});
