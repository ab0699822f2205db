import { shallowRef, watch, type Ref } from 'vue';
import type { Size } from '../../components/element-size';
import type { Point } from '../../editing/nodes';
import { usePlaces } from '../../stores/places';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { EVENTS_PX } from './latest-events';
import { anchored, fitted, toScreen, zoomed, type Viewport } from './viewport';

/** Room for labels, and at the bottom for the legend. */
const MARGIN_PX = { x: 56, top: 40, bottom: 104 };

/** From this many nodes, a redraw takes longer than a frame. */
export const LARGE_SITE_NODES = 150;
export const SETTLE_MS = 200;

export interface Camera {
  viewport: Ref<Viewport>;
  /** The scale that the nodes are placed for. On a large site it catches up once the wheel has stopped. */
  settledPxPerM: Readonly<Ref<number>>;
  centre: () => Point;
  fit: () => void;
  zoom: (factor: number, about?: Point) => void;
}

/** The map fits the site, through resizes too, until the user pans or zooms. */
export function useCamera(size: Readonly<Ref<Size>>): Camera {
  const places = usePlaces();
  const selection = useSelection();
  const run = useRun();
  let lastFit = fitted([], size.value, MARGIN_PX);
  let fittedPlaces = places.all;
  /** The map as it last showed. It has no size while another view does. */
  let last = { ...size.value, windowHeight: innerHeight, running: run.active };
  const viewport = shallowRef(lastFit);
  const settledPxPerM = shallowRef(lastFit.pxPerM);
  let timer: number | undefined;

  function settle(): void {
    settledPxPerM.value = viewport.value.pxPerM;
  }

  function centre(): Point {
    return { x: size.value.width / 2, y: size.value.height / 2 };
  }

  function fit(): void {
    fittedPlaces = places.all;
    const margin = { ...MARGIN_PX, top: MARGIN_PX.top + (run.active ? EVENTS_PX : 0) };
    viewport.value = lastFit = fitted([...places.all.values()], size.value, margin);
    settle();
  }

  function zoom(factor: number, about = centre()): void {
    viewport.value = zoomed(viewport.value, factor, about);
    clearTimeout(timer);
    if (places.all.size < LARGE_SITE_NODES) settle();
    else timer = window.setTimeout(settle, SETTLE_MS);
  }

  function inSight(place: Point): boolean {
    const { x, y } = toScreen(viewport.value, place);
    return x > 0 && y > 0 && x < size.value.width && y < size.value.height;
  }

  watch([size, () => run.active], ([{ width, height }, running]) => {
    if (width === 0) return;
    const reframed = width !== last.width || innerHeight !== last.windowHeight || running !== last.running;
    const squeezed = height !== last.height;
    last = { width, height, windowHeight: innerHeight, running };
    if (viewport.value !== lastFit) return;
    // An edit can bring up a banner, and the map must not jump from under the user's hand for that.
    const mayJump = places.all === fittedPlaces || ![...places.all.values()].every(inSight);
    if (reframed || (squeezed && mayJump)) fit();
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
      if (id === null || size.value.width === 0 || inSight(places.of(id))) return;
      viewport.value = anchored(viewport.value.pxPerM, places.of(id), centre());
    },
  );

  return { viewport, settledPxPerM, centre, fit, zoom };
}
