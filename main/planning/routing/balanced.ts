import { intervalOf, type Demand, type Problem } from '../problem';
import type { Vertex } from '../topology';
import { cellCost, routeBy } from './link-cost';
import { slotsPerVertex, verticesOf, type Route } from './route';

/** In hops: what it costs to share a relay with the route that one is to stand in for. */
const STANDBY_PENALTY = 3;
/** The second pass routes each flow again, knowing all the others. */
const PASSES = 2;

/** How busy each node is, as the share of all slots in which its radio is on. */
class Loads {
  private readonly loads: Float64Array;
  private readonly idle: number;

  constructor(private readonly problem: Problem) {
    this.loads = new Float64Array(problem.topology.vertices.length);
    this.idle = problem.tsch.sharedSlots / problem.carrier.maxSlotframe / 2;
  }

  /** Even the slowest flow has cells in every slotframe. */
  private rateOf(demand: Demand): number {
    const longest = this.problem.tsch.slotframe ?? this.problem.carrier.maxSlotframe;
    return 1 / Math.max(1, Math.min(intervalOf(demand), longest));
  }

  add(demand: Demand, route: Route, sign: 1 | -1): void {
    for (const [{ index }, slots] of slotsPerVertex(route)) {
      this.loads[index] = (this.loads[index] ?? 0) + sign * slots * this.rateOf(demand);
    }
  }

  /**
   * What each node would add to the cost of a cell of this flow. The square of the drain, against the busiest
   * node's, sends traffic round the batteries that would run out first and leaves the rest on short routes.
   * The fourth power of the load matters only where slots run out.
   */
  pressures(demand: Demand): Float64Array {
    const { vertices } = this.problem.topology;
    const added = 2 * this.rateOf(demand);
    const busiest = { root: added, mote: added };
    for (const { index, root } of vertices) {
      const kind = root ? 'root' : 'mote';
      busiest[kind] = Math.max(busiest[kind], this.loads[index] ?? 0);
    }
    const pressures = new Float64Array(vertices.length);
    for (const { index, root, mains, reserve } of vertices) {
      const load = (this.loads[index] ?? 0) + added;
      const share = (load + this.idle) / (busiest[root ? 'root' : 'mote'] + added + this.idle);
      const drain = mains ? share / 2 : share / Math.max(reserve, 0.01);
      pressures[index] = drain * drain + 4 * Math.min(load, 1.5) ** 4;
    }
    return pressures;
  }
}

/** For the first lower flow between the same ends as a priority-1 flow: that flow, which may borrow its route. */
function standbyDuties(demands: readonly Demand[]): Map<Demand, Demand> {
  const unprotected = new Map<string, Demand>();
  const duties = new Map<Demand, Demand>();
  for (const demand of demands) {
    const ends = `${String(demand.flow.from)}>${String(demand.flow.to)}`;
    const urgent = unprotected.get(ends);
    if (demand.flow.priority === 1) unprotected.set(ends, urgent ?? demand);
    else if (urgent) {
      duties.set(demand, urgent);
      unprotected.delete(ends);
    }
  }
  return duties;
}

/** Routes that weigh link quality, spread the drain on batteries and keep clear of crowded nodes. */
export function balancedRoutes(problem: Problem, onProgress: (fraction: number) => void): Map<Demand, Route> {
  const { demands } = problem;
  const loads = new Loads(problem);
  const duties = standbyDuties(demands);
  const routes = new Map<Demand, Route>();
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [i, demand] of demands.entries()) {
      onProgress((pass + i / demands.length) / PASSES);
      const earlier = routes.get(demand);
      if (earlier) loads.add(demand, earlier, -1);
      else if (pass > 0) continue;

      const guarded = duties.get(demand);
      const guardedRoute = guarded && routes.get(guarded);
      const shunned = new Set<Vertex>(guardedRoute ? verticesOf(guardedRoute).slice(1, -1) : []);
      const pressure = loads.pressures(demand);
      const cells = cellCost(demand);
      const route = routeBy(problem, demand, (arc) => {
        const weight = 1 + (pressure[arc.from.index] ?? 0) + (pressure[arc.to.index] ?? 0);
        return cells(arc) * weight + (shunned.has(arc.to) ? STANDBY_PENALTY : 0);
      });
      if (!route) continue;
      routes.set(demand, route);
      loads.add(demand, route, 1);
    }
  }
  return routes;
}
