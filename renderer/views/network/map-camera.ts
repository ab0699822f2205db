import { shallowRef, watch, type Ref } from 'vue';
import type { Size } from '../../components/element-size';
import type { Point } from '../../editing/nodes';
import { usePlaces } from '../../stores/places';
import { useSelection } from '../../stores/selection';
import { anchored, fitted, toScreen, zoomed, type Viewport } from './viewport';

/** Room for labels, and at the bottom for the legend. */
const MARGIN_PX = { x: 56, top: 40, bottom: 104 };

export interface Camera {
  viewport: Ref<Viewport>;
  centre: () => Point;
  fit: () => void;
  zoom: (factor: number, about?: Point) => void;
}

/** The map fits the site, through resizes too, until the user pans or zooms. */
export function useCamera(size: Readonly<Ref<Size>>): Camera {
  const places = usePlaces();
  const selection = useSelection();
  let lastFit = fitted([], size.value, MARGIN_PX);
  let fittedSize = size.value;
  const viewport = shallowRef(lastFit);

  function centre(): Point {
    return { x: size.value.width / 2, y: size.value.height / 2 };
  }

  function fit(): void {
    fittedSize = size.value;
    viewport.value = lastFit = fitted([...places.all.values()], size.value, MARGIN_PX);
  }

  function zoom(factor: number, about = centre()): void {
    viewport.value = zoomed(viewport.value, factor, about);
  }

  watch(size, ({ width, height }) => {
    const changed = width !== fittedSize.width || height !== fittedSize.height;
    if (width > 0 && changed && viewport.value === lastFit) fit();
  });
  // A layout arrives after the map first shows.
  watch(
    () => places.madeUp && places.all.size > 0,
    (laidOut) => {
      if (laidOut) fit();
    },
  );
  watch(
    () => selection.nodeId,
    (id) => {
      if (id === null || size.value.width === 0) return;
      const { x, y } = toScreen(viewport.value, places.of(id));
      const inSight = x > 0 && y > 0 && x < size.value.width && y < size.value.height;
      if (!inSight) viewport.value = anchored(viewport.value.pxPerM, places.of(id), centre());
    },
  );

  return { viewport, centre, fit, zoom };
}
