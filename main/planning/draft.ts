import type { Demand, Problem } from './problem';
import type { Route } from './routing/route';
import type { CellGrid } from './scheduling/cell-grid';
import { bookingsOf, type Placement, type Repetition } from './scheduling/repetition';

/** What a planning method makes of a problem, before it is put in the user's terms. */
export interface Draft {
  grid: CellGrid;
  /** The route first chosen for each flow that has one, placed or not. */
  routes: ReadonlyMap<Demand, Route>;
  placements: Map<Demand, Placement>;
  /** Placements attempted, over every slotframe tried. It budgets further searches without a clock. */
  effort: number;
}

export interface Method {
  draft: (problem: Problem, onProgress: (fraction: number) => void) => Draft;
  /** Books one more flow, on `route` or any other that the method would try. */
  place: (problem: Problem, grid: CellGrid, demand: Demand, route: Route) => Placement | null;
}

/** Whether the stack could install a flow on this route, once it has cells. */
export function isInstallable(
  { carrier }: Problem,
  demand: Demand,
  route: Route,
  repetitions: number,
): boolean {
  const attempts = Math.max(...route.hops.map((hop) => hop.attempts));
  return (
    demand.flow.payloadBytes <= carrier.maxPayloadBytes &&
    route.hops.every(({ arc }) => arc.from.depth !== null) &&
    carrier.carries(route.hops.length, attempts * repetitions)
  );
}

/** Books a flow's cells with a scheduler, and gives them back if the stack could not install them. */
export function placeWith(
  schedule: (grid: CellGrid, demand: Demand, route: Route) => Repetition[] | null,
  problem: Problem,
  grid: CellGrid,
  demand: Demand,
  route: Route,
): Placement | null {
  const repetitions = schedule(grid, demand, route);
  if (!repetitions) return null;
  if (isInstallable(problem, demand, route, repetitions.length)) return { route, repetitions };
  grid.release(bookingsOf(repetitions));
  return null;
}
