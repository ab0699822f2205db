import type { Part } from './parts';
import { pivotsOf, type Pivot } from './pivots';

/** In hops. */
export interface Point {
  x: number;
  y: number;
}

/** Parts up to this size get the full stress model, since every node is then a pivot. */
const PIVOTS = 64;
const POWER_ROUNDS = 30;
const STRESS_ROUNDS = 60;

/** Steps of the golden angle never repeat a direction, so they break ties with no randomness. */
export function goldenDirection(step: number): Point {
  const angle = step * Math.PI * (3 - Math.sqrt(5));
  return { x: Math.cos(angle), y: Math.sin(angle) };
}

function dot(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += (u[i] ?? 0) * (v[i] ?? 0);
  return sum;
}

function addScaled(sum: Float64Array, v: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] = (sum[i] ?? 0) + factor * (v[i] ?? 0);
}

/** Squared distances, less the means of their row and their column. */
function doubleCentred(pivots: readonly Pivot[], size: number): Float64Array[] {
  const meanRow = new Float64Array(size);
  const rows = pivots.map(({ hopsTo }) => {
    const mean = dot(hopsTo, hopsTo) / size;
    return hopsTo.map((hops) => hops * hops - mean);
  });
  for (const row of rows) addScaled(meanRow, row, 1 / rows.length);
  for (const row of rows) addScaled(row, meanRow, -1);
  return rows;
}

/** By power iteration: the direction in which the rows vary most, apart from one already found. */
function mainAxis(rows: readonly Float64Array[], found: Float64Array, start: keyof Point): Float64Array {
  let axis = found.map((_, i) => goldenDirection(i + 1)[start]);
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const next = new Float64Array(axis.length);
    for (const row of rows) addScaled(next, row, dot(row, axis));
    addScaled(next, found, -dot(next, found));
    const length = Math.sqrt(dot(next, next));
    // A chain has one dimension only, and what is left of the second is rounding error.
    if (length < 1e-9 * Math.hypot(...rows.map((row) => dot(row, found))) ** 2) return next.fill(0);
    axis = next.map((value) => value / (length || 1));
  }
  return axis;
}

/** Pivot MDS (Brandes and Pich, 2006): the overall shape, which keeps the refinement from folding. */
function roughPositions(pivots: readonly Pivot[], size: number): Point[] {
  const rows = doubleCentred(pivots, size);
  const scaled = (axis: Float64Array): Float64Array => {
    const strength = Math.hypot(...rows.map((row) => dot(row, axis))) / 2;
    const factor = Math.sqrt(strength * Math.sqrt(size / rows.length));
    return axis.map((value) => value * factor);
  };
  const first = mainAxis(rows, new Float64Array(size), 'x');
  const [xs, ys] = [scaled(first), scaled(mainAxis(rows, first, 'y'))];
  // Nodes with the same neighbours land on one spot, where nothing would pull them apart.
  return Array.from(xs, (x, i) => {
    const nudge = goldenDirection(i);
    return { x: x + nudge.x / 100, y: (ys[i] ?? 0) + nudge.y / 100 };
  });
}

/** Stress majorisation, made sparse: a node keeps its distance from its neighbours and from the pivots only. */
export function stressPositions(part: Part): Point[] {
  const size = part.ids.length;
  if (size === 1) return [{ x: 0, y: 0 }];
  const pivots = pivotsOf(part, PIVOTS);
  const points = roughPositions(pivots, size);
  const nodesPerPivot = size / pivots.length;

  for (let round = 0; round < STRESS_ROUNDS; round++) {
    points.forEach((point, i) => {
      const sum = { x: 0, y: 0, weight: 0 };
      const keepFrom = (other: Point | undefined, hops: number, votes: number): void => {
        if (!other || hops === 0) return;
        const [dx, dy] = [point.x - other.x, point.y - other.y];
        const stretch = hops / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = votes / (hops * hops);
        sum.x += weight * (other.x + dx * stretch);
        sum.y += weight * (other.y + dy * stretch);
        sum.weight += weight;
      };
      for (const { to, hops } of part.springs[i] ?? []) keepFrom(points[to], hops, 1);
      for (const { index, hopsTo } of pivots) {
        // A far pivot stands for all the nodes around it; a near one only for itself.
        const hops = hopsTo[i] ?? 0;
        keepFrom(points[index], hops, Math.min(nodesPerPivot, hops * hops));
      }
      point.x = sum.x / sum.weight;
      point.y = sum.y / sum.weight;
    });
  }
  return points;
}
