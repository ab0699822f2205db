import { placeWith, type Draft, type Method } from './draft';
import type { Demand, Problem } from './problem';
import { accumulatedWeightRoutes, shortestRoutes } from './routing/published';
import type { Route } from './routing/route';
import { CellGrid } from './scheduling/cell-grid';
import { placeForwards } from './scheduling/forwards';
import type { Placement } from './scheduling/repetition';
import { publishedSlotframe } from './scheduling/slotframes';

function place(problem: Problem, grid: CellGrid, demand: Demand, route: Route): Placement | null {
  return placeWith(placeForwards, problem, grid, demand, route);
}

/** Algorithm 2 over the given routes, in the traffic manager's order. */
function baseline(routesOf: (problem: Problem) => Map<Demand, Route>): Method {
  const draft = (problem: Problem, onProgress: (fraction: number) => void): Draft => {
    const routes = routesOf(problem);
    const grid = new CellGrid(publishedSlotframe(problem), problem.tsch);
    const placements = new Map<Demand, Placement>();
    for (const [i, [demand, route]] of [...routes].entries()) {
      onProgress(i / routes.size);
      const placement = place(problem, grid, demand, route);
      if (placement) placements.set(demand, placement);
    }
    return { grid, routes, placements, effort: routes.size };
  };
  return { draft, place };
}

export const paperMethod = baseline(accumulatedWeightRoutes);
export const shortestMethod = baseline(shortestRoutes);
