import type { Size } from '../../components/element-size';
import type { Point } from '../../editing/nodes';

/** From metres on the site to pixels on the map. Zooming spreads the nodes; it never enlarges them. */
export interface Viewport {
  pxPerM: number;
  /** Where the site's origin is on the map. */
  origin: Point;
}

const PX_PER_M = { least: 1e-5, most: 5000, ofEmptySite: 3 };

function bounded(pxPerM: number): number {
  return Math.min(PX_PER_M.most, Math.max(PX_PER_M.least, pxPerM));
}

export function toScreen({ pxPerM, origin }: Viewport, { x, y }: Point): Point {
  return { x: origin.x + x * pxPerM, y: origin.y + y * pxPerM };
}

export function toSite({ pxPerM, origin }: Viewport, { x, y }: Point): Point {
  return { x: (x - origin.x) / pxPerM, y: (y - origin.y) / pxPerM };
}

/** Puts a point of the site at a point of the map. */
export function anchored(pxPerM: number, site: Point, screen: Point): Viewport {
  return { pxPerM, origin: { x: screen.x - site.x * pxPerM, y: screen.y - site.y * pxPerM } };
}

export function zoomed(viewport: Viewport, factor: number, about: Point): Viewport {
  return anchored(bounded(viewport.pxPerM * factor), toSite(viewport, about), about);
}

export function fitted(
  points: Point[],
  size: Size,
  margin: { x: number; top: number; bottom: number },
): Viewport {
  const extent = (values: number[]): { middle: number; span: number } => {
    const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
    return { middle: (low + high) / 2, span: high - low };
  };
  const [across, down] = [extent(points.map(({ x }) => x)), extent(points.map(({ y }) => y))];
  const width = Math.max(1, size.width - 2 * margin.x);
  const height = Math.max(1, size.height - margin.top - margin.bottom);
  const pxPerM = Math.min(width / across.span, height / down.span);
  return anchored(
    Number.isFinite(pxPerM) ? bounded(pxPerM) : PX_PER_M.ofEmptySite,
    { x: across.middle, y: down.middle },
    { x: size.width / 2, y: margin.top + height / 2 },
  );
}

/** The typical distance from a point to its nearest neighbour, from a sample. Infinite for a single point. */
export function typicalSpacing(points: Point[]): number {
  const stride = Math.ceil(points.length / 100);
  const nearest = points
    .filter((_, i) => i % stride === 0)
    .map((p) =>
      points.reduce((least, q) => Math.min(least, Math.hypot(p.x - q.x, p.y - q.y) || Infinity), Infinity),
    )
    .sort((p, q) => p - q);
  return nearest[Math.floor(nearest.length / 2)] ?? Infinity;
}
