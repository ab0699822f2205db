import { shallowRef, watch, type Ref } from 'vue';
import type { Size } from '../../components/element-size';
import type { Point } from '../../editing/nodes';
import { anchored, fitted, toScreen, zoomed, type Viewport } from './viewport';

/** Room for labels, and at the bottom for the legend. */
const MARGIN_PX = { x: 56, top: 40, bottom: 104 };

const LEGEND_PX = 80;

/** From this many nodes, a redraw takes longer than a frame. */
export const LARGE_SITE_NODES = 150;
export const SETTLE_MS = 200;

/** What the camera looks at. */
interface Subject {
  places: () => ReadonlyMap<unknown, Point>;
  /** A node that is brought into sight when it is chosen. */
  chosen: () => unknown;
  /** The height of what lies over the top of the map. */
  coveredPx?: () => number;
}

export interface Camera {
  size: Readonly<Ref<Size>>;
  viewport: Ref<Viewport>;
  /** The scale that the nodes are placed for. On a large site it catches up once the wheel has stopped. */
  settledPxPerM: Readonly<Ref<number>>;
  centre: () => Point;
  fit: () => void;
  /** Unless the user has taken over, fits again if a node is hidden or the picture could be `slack` times larger. */
  keepInSight: (slack: number) => void;
  zoom: (factor: number, about?: Point) => void;
}

/** What a map's component offers to the view around it. */
export type MapHandle = Pick<Camera, 'zoom' | 'fit'> & { focus: () => void };

/** The map fits the site, through resizes too, until the user pans or zooms. */
export function useCamera(
  size: Readonly<Ref<Size>>,
  { places, chosen, coveredPx = () => 0 }: Subject,
): Camera {
  let lastFit = fitted([], size.value, MARGIN_PX);
  let fittedPlaces = places();
  /** The map as it last showed. It has no size while another view does. */
  let last = { ...size.value, windowHeight: innerHeight, covered: coveredPx() };
  const viewport = shallowRef(lastFit);
  const settledPxPerM = shallowRef(lastFit.pxPerM);
  let timer: number | undefined;

  function settle(): void {
    settledPxPerM.value = viewport.value.pxPerM;
  }

  function centre(): Point {
    return { x: size.value.width / 2, y: size.value.height / 2 };
  }

  function bestFit(): Viewport {
    return fitted([...places().values()], size.value, { ...MARGIN_PX, top: MARGIN_PX.top + coveredPx() });
  }

  function fit(): void {
    fittedPlaces = places();
    viewport.value = lastFit = bestFit();
    settle();
  }

  function zoom(factor: number, about = centre()): void {
    viewport.value = zoomed(viewport.value, factor, about);
    clearTimeout(timer);
    if (places().size < LARGE_SITE_NODES) settle();
    else timer = window.setTimeout(settle, SETTLE_MS);
  }

  function inSight(place: Point, bottomPx = 0): boolean {
    const { x, y } = toScreen(viewport.value, place);
    return x > 0 && y > 0 && x < size.value.width && y < size.value.height - bottomPx;
  }

  function keepInSight(slack: number): void {
    if (viewport.value !== lastFit || size.value.width === 0) return;
    const hidden = [...places().values()].some((place) => !inSight(place, LEGEND_PX));
    if (hidden || bestFit().pxPerM >= slack * lastFit.pxPerM) fit();
  }

  watch([size, coveredPx], ([{ width, height }, covered]) => {
    if (width === 0) return;
    const reframed = width !== last.width || innerHeight !== last.windowHeight || covered !== last.covered;
    const squeezed = height !== last.height;
    last = { width, height, windowHeight: innerHeight, covered };
    if (viewport.value !== lastFit) return;
    // An edit can bring up a banner, and the map must not jump from under the user's hand for that.
    const mayJump = places() === fittedPlaces || ![...places().values()].every((place) => inSight(place));
    if (reframed || (squeezed && mayJump)) fit();
  });
  watch(chosen, (id) => {
    const place = places().get(id);
    if (!place || size.value.width === 0 || inSight(place)) return;
    viewport.value = anchored(viewport.value.pxPerM, place, centre());
  });

  return { size, viewport, settledPxPerM, centre, fit, keepInSight, zoom };
}
