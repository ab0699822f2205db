import { ref, shallowRef, watch, type Ref } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import type { Point } from '../../editing/nodes';
import { useActions } from '../../stores/actions';
import { usePlaces } from '../../stores/places';
import { useSelection } from '../../stores/selection';
import type { MapGestures, Pointing } from './map-canvas';
import { toSite, type Viewport } from './viewport';

export type Tool = 'select' | 'node' | 'link';

export interface GestureState {
  gestures: MapGestures<NodeId>;
  hovered: Ref<Pointing<NodeId> | null>;
  menu: Ref<Pointing<NodeId> | null>;
  /** Where the dragged nodes are, in metres. The project hears of it when they are dropped. */
  dragged: Ref<Map<NodeId, Point> | null>;
  /** The first end of the link being drawn. */
  linkFrom: Ref<NodeId | null>;
  addNodeAt: (at: Point) => void;
}

/** What each gesture on the map means under each tool. */
export function useMapGestures(tool: Readonly<Ref<Tool>>, viewport: Ref<Viewport>): GestureState {
  const [selection, actions, places] = [useSelection(), useActions(), usePlaces()];
  const hovered = shallowRef<Pointing<NodeId> | null>(null);
  const menu = shallowRef<Pointing<NodeId> | null>(null);
  const dragged = shallowRef<Map<NodeId, Point> | null>(null);
  const linkFrom = ref<NodeId | null>(null);
  watch(tool, () => (linkFrom.value = null));
  // What was under the pointer may just have been moved or deleted.
  watch(
    () => places.all,
    () => (hovered.value = linkFrom.value = null),
  );

  function addNodeAt(at: Point): void {
    const id = places.add(toSite(viewport.value, at));
    if (id !== null) selection.selectNodes([id]);
  }

  const gestures: MapGestures<NodeId> = {
    press(target) {
      if (tool.value === 'link' && target?.kind === 'node') linkFrom.value ??= target.id;
    },
    // A link ends where the button comes up, so two clicks and one drag both draw it.
    release(target) {
      const from = linkFrom.value;
      if (from === null || (target?.kind === 'node' && target.id === from)) return;
      linkFrom.value = null;
      if (target?.kind === 'node') actions.link(from, target.id);
    },
    tap(target, at) {
      if (target?.kind === 'node') return;
      if (tool.value === 'node') addNodeAt(at);
      else selection.select(target);
    },
    doubleTap(target, at) {
      if (tool.value === 'select' && !target) addNodeAt(at);
    },
    menu(target, at) {
      if (target?.kind === 'link') selection.select(target);
      else if (target && !selection.nodeIds.includes(target.id)) selection.selectNodes([target.id]);
      menu.value = { target, at };
    },
    hover(target, at) {
      hovered.value = { target, at };
    },
    pan(origin) {
      viewport.value = { ...viewport.value, origin };
    },
    selectNodes(ids) {
      // The click that ends a link must leave the link selected.
      if (tool.value === 'link') return;
      if (ids.length > 0 || selection.nodeIds.length > 0) selection.selectNodes(ids);
    },
    drag(positions) {
      if (positions.size === 0) return;
      dragged.value = new Map([...positions].map(([id, at]) => [id, toSite(viewport.value, at)]));
    },
    drop() {
      if (!dragged.value) return;
      places.moveByHand(dragged.value);
      selection.selectNodes([...dragged.value.keys()]);
      dragged.value = null;
    },
  };

  return { gestures, hovered, menu, dragged, linkFrom, addNodeAt };
}
