import { computed, shallowRef, watch, type Ref } from 'vue';
import { InputError } from '../../../shared/input-error';
import type { NodeId } from '../../../shared/model/fields';
import { linksOf, type Link } from '../../../shared/model/links';
import { isUsable } from '../../editing/links';
import { moveNodes, type Point } from '../../editing/nodes';
import { usePlaces } from '../../stores/places';
import { useProject } from '../../stores/project';
import { LARGE_SITE_NODES, SETTLE_MS } from './map-camera';

/** The links to draw. Those of a radio model follow a drag: at once, or on a large site whenever it rests. */
export function useLiveLinks(dragged: Readonly<Ref<Map<NodeId, Point> | null>>): Readonly<Ref<Link[]>> {
  const project = useProject();
  const places = usePlaces();
  const followed = shallowRef(dragged.value);

  watch(dragged, (moved, _, onCleanup) => {
    if (!moved || project.nodes.size < LARGE_SITE_NODES) {
      followed.value = moved;
      return;
    }
    const timer = setTimeout(() => (followed.value = moved), SETTLE_MS);
    onCleanup(() => {
      clearTimeout(timer);
    });
  });

  return computed(() => {
    if (!followed.value || project.current.links || places.madeUp) return project.usableLinks;
    try {
      return linksOf(moveNodes(project.current, followed.value)).filter(isUsable);
    } catch (error) {
      // Too many links: the drop will be refused with the reason.
      if (error instanceof InputError) return project.usableLinks;
      throw error;
    }
  });
}
