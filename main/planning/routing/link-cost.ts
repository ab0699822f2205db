import type { Demand, Problem } from '../problem';
import type { Arc } from '../topology';
import { cheapestPath, weakness } from './cheapest-path';
import { routeOver, type Route } from './route';

/** A flow with no target gets no retries, but should still avoid the links that would need them. */
const NOMINAL_RELIABILITY = 0.99;
const TYPICAL_HOPS = 3;
/** Control packets travel the other way too, but they retry for free in shared slots. */
const REVERSE_WEIGHT = 0.2;

/** About how many cells an arc costs a flow: the attempts that keep its loss within a hop's share. */
export function cellCost({ flow }: Demand): (arc: Arc) => number {
  const logAllowedLoss = Math.log(
    (1 - Math.max(flow.reliability ?? NOMINAL_RELIABILITY, 0.5)) / TYPICAL_HOPS,
  );
  return (arc) => {
    const attempts = arc.pdr === 1 ? 1 : Math.max(1, logAllowedLoss / Math.log1p(-arc.pdr));
    return attempts + REVERSE_WEIGHT * (1 / arc.pdrBack - 1) + weakness(arc) / 100;
  };
}

/** The route of a flow under any arc cost, with the retries that its target asks for. */
export function routeBy(
  { topology, shunned }: Problem,
  demand: Demand,
  costOf: (arc: Arc) => number,
): Route | null {
  const path = cheapestPath(
    topology,
    demand,
    shunned ? (arc) => (shunned.has(arc.to) ? Infinity : costOf(arc)) : costOf,
  );
  return path && routeOver(path, demand.flow.reliability);
}
