import { isInstallable, placeWith, type Draft, type Method } from './draft';
import { fewestRepetitions, intervalOf, type Demand, type Problem } from './problem';
import { balancedRoutes } from './routing/balanced';
import { hopCost } from './routing/cheapest-path';
import { cellCost, routeBy } from './routing/link-cost';
import { meetsTarget, type Route } from './routing/route';
import { placeBackwards } from './scheduling/backwards';
import { CellGrid } from './scheduling/cell-grid';
import type { Placement } from './scheduling/repetition';
import { compareTallies, rankSlotframes, tallyOf, type Tally } from './scheduling/slotframes';
import type { Vertex } from './topology';

/** Placements to spend on further slotframes while some flow is still refused. */
const SEARCH_EFFORT = 4000;
const FEWEST_SLOTFRAMES_TRIED = 3;
const RESHUFFLES = 8;

/** The route with the most room, given the cells booked so far. */
export function roomiestRoute(problem: Problem, grid: CellGrid, demand: Demand): Route | null {
  const repetitions = fewestRepetitions(demand, grid.length);
  const crowding = (vertex: Vertex): number => {
    const isEnd = demand.sources.includes(vertex) || demand.targets.includes(vertex);
    const left = grid.capacity - grid.usedBy(vertex) - (isEnd ? 1 : 2) * repetitions;
    return left < 0 ? Infinity : grid.capacity / (left + repetitions);
  };
  const cells = cellCost(demand);
  return routeBy(problem, demand, (arc) => cells(arc) * (crowding(arc.from) + crowding(arc.to)));
}

function isSameRoute(a: Route, b: Route): boolean {
  return a.hops.length === b.hops.length && a.hops.every((hop, i) => hop.arc === b.hops[i]?.arc);
}

/** The given route; failing that the roomiest, the one with the fewest cells, and the one with the fewest hops. */
function place(problem: Problem, grid: CellGrid, demand: Demand, route: Route): Placement | null {
  const hasRoom = (vertex: Vertex): boolean =>
    grid.usedBy(vertex) + fewestRepetitions(demand, grid.length) <= grid.capacity;
  if (!demand.sources.some(hasRoom) || !demand.targets.some(hasRoom)) return null;
  const candidates = [
    () => route,
    () => roomiestRoute(problem, grid, demand),
    () => routeBy(problem, demand, cellCost(demand)),
    () => routeBy(problem, demand, hopCost),
  ];
  const tried: Route[] = [];
  for (const candidate of candidates) {
    const next = candidate();
    if (!next || tried.some((other) => isSameRoute(next, other))) continue;
    tried.push(next);
    if (!meetsTarget(next, demand.flow.reliability)) continue;
    const placement = placeWith(placeBackwards, problem, grid, demand, next);
    if (placement) return placement;
  }
  return null;
}

/** A balanced route is no use if it is too slow or too long; the count of slots would then mislead too. */
function usableRoutes(problem: Problem, balanced: Map<Demand, Route>): Map<Demand, Route> {
  const routes = new Map<Demand, Route>();
  for (const [demand, route] of balanced) {
    const suits = (candidate: Route | null): candidate is Route =>
      candidate !== null &&
      candidate.cells + problem.tsch.sharedSlots <= demand.deadlineSlots &&
      meetsTarget(candidate, demand.flow.reliability) &&
      isInstallable(problem, demand, candidate, 1);
    const others = (): Route[] =>
      [cellCost(demand), hopCost].flatMap((cost) => routeBy(problem, demand, cost) ?? []);
    const usable = [route].find(suits) ?? others().find(suits);
    if (usable) routes.set(demand, usable);
  }
  return routes;
}

function draft(problem: Problem, onProgress: (fraction: number) => void): Draft {
  const balanced = balancedRoutes(problem, (fraction) => {
    onProgress(fraction / 2);
  });
  const routes = usableRoutes(problem, balanced);
  const budget = Math.max(SEARCH_EFFORT, 2 * FEWEST_SLOTFRAMES_TRIED * routes.size);
  let effort = 0;
  const fill = (length: number, order: Iterable<Demand>): Pick<Draft, 'grid' | 'placements'> => {
    const grid = new CellGrid(length, problem.tsch);
    const placements = new Map<Demand, Placement>();
    for (const demand of order) {
      onProgress(0.5 + Math.min(0.5, effort++ / budget / 2));
      const route = routes.get(demand);
      const placement = route && place(problem, grid, demand, route);
      if (placement) placements.set(demand, placement);
    }
    return { grid, placements };
  };

  const choices = rankSlotframes(problem, routes);
  let best = fill(choices[0]?.length ?? problem.carrier.maxSlotframe, []);
  const beatsBest = (tally: Tally): boolean => compareTallies(tally, tallyOf(best.placements.keys())) > 0;
  for (const [rank, { length, likely, tally }] of choices.entries()) {
    // Counting slots can be too gloomy, since a flow may find another route, so the first few are always tried.
    const promising = rank < FEWEST_SLOTFRAMES_TRIED || (beatsBest(tally) && effort < SEARCH_EFFORT);
    if (best.placements.size === routes.size || !promising) break;
    // The tightest deadlines first pack best. Strict priority order guards the flows that matter most.
    const tightestFirst = new Set([
      ...likely.toSorted((a, b) => intervalOf(a) - intervalOf(b)),
      ...routes.keys(),
    ]);
    const attempt = (order: Iterable<Demand>): Demand[] => {
      const filled = fill(length, order);
      if (beatsBest(tallyOf(filled.placements.keys()))) best = filled;
      return likely.filter((demand) => !filled.placements.has(demand));
    };
    let order = tightestFirst;
    let missed = attempt(order);
    if (best.placements.size < routes.size) attempt(routes.keys());
    // After a near miss, the flows that found no room go first.
    for (
      let round = 0;
      round < RESHUFFLES && missed.length > 0 && beatsBest(tally) && effort < SEARCH_EFFORT;
      round++
    ) {
      order = new Set([...missed, ...order]);
      missed = attempt(order);
    }
  }
  return { ...best, routes: new Map([...balanced, ...routes]), effort };
}

export const balancedMethod: Method = { draft, place };
