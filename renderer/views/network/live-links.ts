import { computed, shallowRef, watch, type Ref } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import type { Link } from '../../../shared/model/links';
import type { Point } from '../../editing/nodes';
import { useMoves } from '../../stores/moves';
import { usePlaces } from '../../stores/places';
import { useProject } from '../../stores/project';
import { LARGE_SITE_NODES, SETTLE_MS } from './map-camera';

/** The links to draw. Those of a radio model follow a drag: at once, or on a large site whenever it rests. */
export function useLiveLinks(dragged: Readonly<Ref<Map<NodeId, Point> | null>>): Readonly<Ref<Link[]>> {
  const project = useProject();
  const places = usePlaces();
  const moves = useMoves();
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

  return computed(() => (followed.value && !places.madeUp ? moves.linksWith(followed.value) : moves.links));
}
