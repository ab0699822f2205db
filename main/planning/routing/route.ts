import type { Arc, Vertex } from '../topology';

const MAX_ATTEMPTS = 64;

export interface Hop {
  arc: Arc;
  /** Cells in one repetition: the first attempt and its retries. */
  attempts: number;
}

export interface Route {
  hops: Hop[];
  /** Cells in one repetition. */
  cells: number;
  reliability: number;
}

export function meetsTarget(route: Route, target: number | null): boolean {
  // Enough retries round to 1 in floating point, but only perfect links lose nothing.
  if (target === 1) return route.hops.every(({ arc }) => arc.pdr === 1);
  return target === null || route.reliability >= target;
}

/**
 * The fewest retries that reach `target`, or as near as `MAX_ATTEMPTS` allows. Each further retry of a hop
 * gains less than the one before, so always taking the largest gain is optimal.
 */
export function routeOver(path: readonly Arc[], target: number | null): Route {
  const tries = path.map((arc) => ({ arc, attempts: 1, loss: 1 - arc.pdr }));
  const gain = ({ arc, attempts, loss }: (typeof tries)[number]): number =>
    attempts < MAX_ATTEMPTS ? (loss * arc.pdr) / (1 - loss) : 0;
  const reliability = (): number => tries.reduce((product, { loss }) => product * (1 - loss), 1);
  while (target !== null && target < 1 && reliability() < target) {
    const best = tries.reduce((a, b) => (gain(b) > gain(a) ? b : a));
    if (gain(best) === 0) break;
    best.attempts++;
    best.loss *= 1 - best.arc.pdr;
  }
  const hops = tries.map(({ arc, attempts }) => ({ arc, attempts }));
  return { hops, cells: hops.reduce((sum, hop) => sum + hop.attempts, 0), reliability: reliability() };
}

export function verticesOf({ hops }: Route): Vertex[] {
  return hops.flatMap(({ arc }, i) => (i === 0 ? [arc.from, arc.to] : [arc.to]));
}

/** The slots that one repetition takes from each node of the route. */
export function slotsPerVertex({ hops }: Route): Map<Vertex, number> {
  const slots = new Map<Vertex, number>();
  for (const { arc, attempts } of hops) {
    slots.set(arc.from, (slots.get(arc.from) ?? 0) + attempts);
    slots.set(arc.to, attempts);
  }
  return slots;
}
