import { positionOf } from '../../../shared/model/defaults';
import type { ProjectNode } from '../../../shared/model/project';

/** A range for a site that gives positions and nothing about its radios. */

/** The typical node should have at least a few neighbours, but not a crowd for the sake of one outlier. */
const FEW_NEIGHBOURS = 5;
const CROWD = 40;
/** In a small site nobody can have a crowd, so a gap is also too wide at this many times the usual range. */
const OUTLIER_RATIO = 4;
const SAMPLED_NODES = 300;
const ROUND_FIGURES = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10];

type Point = ReturnType<typeof positionOf>;

function apartM(p: Point, q: Point): number {
  return Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);
}

/** The links of the shortest tree that joins all points (Prim). The longest is the least range that does. */
function treeLinksM(points: readonly Point[]): number[] {
  const outside = points.map((point) => ({ point, gapM: Infinity }));
  const lengthsM: number[] = [];
  for (let joined = outside.pop(); joined && outside.length > 0;) {
    let nearest = 0;
    let nearestM = Infinity;
    for (const [i, other] of outside.entries()) {
      other.gapM = Math.min(other.gapM, apartM(joined.point, other.point));
      if (other.gapM < nearestM) [nearest, nearestM] = [i, other.gapM];
    }
    lengthsM.push(nearestM);
    [joined] = outside.splice(nearest, 1);
  }
  return lengthsM;
}

/** The range at which the median point has a given number of neighbours. */
function rangeFinder(points: readonly Point[]): (neighbours: number) => number {
  const stride = Math.ceil(points.length / SAMPLED_NODES);
  const sampled = points.filter((_, i) => i % stride === 0);
  const distancesM = sampled.map((point) =>
    Float64Array.from(points, (other) => apartM(point, other)).sort(),
  );
  return (neighbours) => {
    const rangesM = Float64Array.from(distancesM, (sorted) => sorted[neighbours] ?? Infinity).sort();
    return rangesM[(rangesM.length - 1) >> 1] ?? Infinity;
  };
}

function roundedUp(metres: number): number {
  const decade = 10 ** Math.floor(Math.log10(metres));
  const figures = ROUND_FIGURES.map((figure) => Number((figure * decade).toPrecision(2)));
  return figures.find((figure) => figure >= metres) ?? 10 * decade;
}

/** Null if the nodes all stand on one spot. */
export function chooseRange(nodes: readonly ProjectNode[]): { rangeM: number; connects: boolean } | null {
  const points = [
    ...new Map(nodes.map(positionOf).map((point) => [`${point.x} ${point.y}`, point])).values(),
  ];
  if (points.length < 2) return null;
  const rangeFor = rangeFinder(points);
  const linksM = treeLinksM(points);
  const enoughM = rangeFor(Math.min(FEW_NEIGHBOURS, Math.ceil((points.length - 1) / 3)));
  const outlierM = Math.min(rangeFor(CROWD), OUTLIER_RATIO * enoughM);
  const rangeM = roundedUp(Math.max(0.001, enoughM, ...linksM.filter((lengthM) => lengthM <= outlierM)));
  return { rangeM, connects: linksM.every((lengthM) => lengthM <= rangeM) };
}
