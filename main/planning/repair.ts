import type { NodeId } from '../../shared/model/fields';
import type { Cell, PlannedFlow } from '../../shared/model/plan';
import { balancedMethod, roomiestRoute } from './balanced-method';
import { admittedFlow, cellsOf } from './planned-flow';
import type { Demand, Problem } from './problem';
import { hopCost } from './routing/cheapest-path';
import { routeBy } from './routing/link-cost';
import { CellGrid, type Booking } from './scheduling/cell-grid';
import type { Placement } from './scheduling/repetition';

const LOWER_TARGETS = [0.9, 0.5];

export type Repair =
  | { outcome: 'moved'; flow: PlannedFlow; cells: Cell[] }
  /** No route was found, or none with room. Its old cells are kept for it, unless a flow that was moved has taken some. */
  | { outcome: 'stranded'; keepsCells: boolean; hasRoute: boolean };

export interface Damage {
  slotframe: number;
  /** Every cell in force, the broken flows' included. */
  cells: readonly Cell[];
  broken: ReadonlySet<string>;
  /** Nodes that may be dead. Routes avoid them if they can. */
  suspects: ReadonlySet<NodeId>;
  /** Broken flows that had better stay as they are than move to another route past a suspect. */
  doubted: ReadonlySet<string>;
}

function bookingsFor({ topology }: Problem, cells: readonly Cell[]): Booking[] {
  return cells.flatMap(({ slot, channel, from: sender, to: receiver }) => {
    const [from, to] = [topology.byId.get(sender), topology.byId.get(receiver)];
    return from && to ? [{ slot, channel, from, to }] : [];
  });
}

/** Better a route that misses the reliability target, or passes a suspect, than none. */
function reroute(networks: Problem[], grid: CellGrid, demand: Demand): Placement | null {
  const { reliability } = demand.flow;
  const lowered =
    reliability === null ? [] : [...LOWER_TARGETS.filter((target) => target < reliability), null];
  const wishes = [reliability, ...lowered].map((target) => ({
    ...demand,
    flow: { ...demand.flow, reliability: target },
  }));
  for (const network of networks) {
    for (const wish of wishes) {
      const route = roomiestRoute(network, grid, wish);
      const placement = route && balancedMethod.place(network, grid, wish, route);
      if (placement) return placement;
    }
  }
  return null;
}

/**
 * Finds new routes and cells for broken flows, by priority, in a network that is running: the slotframe keeps
 * its length and no other flow's cell moves. `problem` is the network as it is now believed to be.
 */
export function repairFlows(
  problem: Problem,
  { slotframe, cells, broken, suspects, doubted }: Damage,
): Map<string, Repair> {
  const grid = new CellGrid(slotframe, problem.tsch);
  grid.book(
    bookingsFor(
      problem,
      cells.filter(({ flow }) => !broken.has(flow)),
    ),
  );
  const wary = {
    ...problem,
    shunned: new Set(problem.topology.vertices.filter(({ id }) => suspects.has(id))),
  };

  const repairs = new Map<string, Repair>();
  const demands = problem.demands.filter(({ flow }) => broken.has(flow.id));
  for (const demand of demands) {
    const placement = reroute(doubted.has(demand.flow.id) ? [wary] : [wary, problem], grid, demand);
    if (!placement) continue;
    const flow = admittedFlow(demand, placement, grid);
    repairs.set(flow.id, { outcome: 'moved', flow, cells: cellsOf(demand.flow, placement, grid) });
  }
  for (const demand of demands) {
    const { flow } = demand;
    if (repairs.has(flow.id)) continue;
    const old = bookingsFor(
      problem,
      cells.filter((cell) => cell.flow === flow.id),
    );
    repairs.set(flow.id, {
      outcome: 'stranded',
      hasRoute: routeBy(wary, demand, hopCost) !== null,
      keepsCells: old.length > 0 && old.every((cell) => grid.admits(cell)),
    });
  }
  return repairs;
}
