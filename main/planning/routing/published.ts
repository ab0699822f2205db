import { intervalOf, type Demand, type Problem } from '../problem';
import type { Vertex } from '../topology';
import { cheapestPath, hopCost } from './cheapest-path';
import { routeOver, verticesOf, type Route } from './route';

/** The baselines' routing. Neither weighs link quality beyond a tie, and neither adds retries. */

export function shortestRoutes({ topology, demands }: Problem): Map<Demand, Route> {
  const routes = new Map<Demand, Route>();
  for (const demand of demands) {
    const path = cheapestPath(topology, demand, hopCost);
    if (path) routes.set(demand, routeOver(path, null));
  }
  return routes;
}

/** Every weight starts at zero, so ties are the rule. This share of the hop cost only ever breaks them. */
const TIE_BREAK = 1e-5;

/** Algorithm 1 of the slicing paper: a link weighs the traffic already routed through its two nodes. */
export function accumulatedWeightRoutes({ topology, demands }: Problem): Map<Demand, Route> {
  const maxDeadline = Math.max(...demands.map(intervalOf));
  const nodeUse = new Map<Vertex, number>();
  const use = (vertex: Vertex): number => nodeUse.get(vertex) ?? 0;
  const routes = new Map<Demand, Route>();
  for (const demand of demands) {
    const path = cheapestPath(
      topology,
      demand,
      (arc) => use(arc.from) + use(arc.to) + TIE_BREAK * hopCost(arc),
    );
    if (!path) continue;
    const route = routeOver(path, null);
    routes.set(demand, route);
    const added = maxDeadline / Math.max(1, intervalOf(demand));
    for (const vertex of verticesOf(route)) nodeUse.set(vertex, use(vertex) + added);
  }
  return routes;
}
