import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { positionOf } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Project } from '../../shared/model/project';
import { counted } from '../../shared/units';
import { addNode, lacksPositions, moveNodes, nextNodeId, type Point } from '../editing/nodes';
import { api, connection, messageOf } from '../host/connection';
import { useMessages } from './messages';
import { useMoves } from './moves';
import { useProject } from './project';

function placesIn({ nodes }: Project): Map<NodeId, Point> {
  return new Map(nodes.map((node) => [node.id, positionOf(node)]));
}

/** Where the nodes are drawn. A project with no positions gets a layout, which it keeps once a node is moved. */
export const usePlaces = defineStore('places', () => {
  const project = useProject();
  const messages = useMessages();
  const moves = useMoves();
  const layout = shallowRef<Map<NodeId, Point> | null>(null);

  const madeUp = computed(() => lacksPositions(project.current));
  const toScale = computed(() => !madeUp.value && project.current.toScale !== false);
  /** Empty while a layout is awaited. */
  const all = computed(() =>
    madeUp.value ? (layout.value ?? new Map<NodeId, Point>()) : placesIn(project.current),
  );

  /** The same, but for the nodes that a run has moved. */
  const drawn = computed(() =>
    moves.places.size === 0
      ? all.value
      : new Map([...all.value].map(([id, at]) => [id, moves.places.get(id) ?? at])),
  );

  const incomplete = computed(
    () => madeUp.value && project.current.nodes.some(({ id }) => !layout.value?.has(id)),
  );

  function of(id: NodeId): Point {
    return all.value.get(id) ?? { x: 0, y: 0 };
  }

  function drawnAt(id: NodeId): Point {
    return drawn.value.get(id) ?? of(id);
  }

  function placed(target: Project): Project {
    return madeUp.value ? { ...moveNodes(target, all.value), toScale: false } : target;
  }

  function move(places: ReadonlyMap<NodeId, Point>, mergeKey?: string): void {
    project.edit(`Move ${counted(places.size, 'node')}`, (p) => moveNodes(placed(p), places), mergeKey);
  }

  /** For the map, where a node that the run has moved would only spring back. */
  function moveByHand(places: ReadonlyMap<NodeId, Point>, mergeKey?: string): void {
    const held = [...places.keys()].find((id) => moves.places.has(id));
    if (held === undefined) move(places, mergeKey);
    else {
      messages.notify({
        text: `The simulation has moved ${project.nameOf(held)}. Stop it to move that node yourself.`,
      });
    }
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

  return { madeUp, toScale, all, of, drawn, drawnAt, move, moveByHand, add };
});
