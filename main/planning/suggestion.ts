import type { Priority } from '../../shared/model/defaults';
import type { Draft, Method } from './draft';
import { demandOf, inTrafficOrder, intervalOf, type Demand, type Problem } from './problem';
import type { Route } from './routing/route';
import { CellGrid } from './scheduling/cell-grid';
import { bookingsOf, type Placement } from './scheduling/repetition';

/** Placements to spend, over all refused flows, on planning the whole project again to prove a suggestion. */
const PROOF_EFFORT = 30_000;

/** The first item that passes, if the last one does. Passing need not be monotonic: the answer was tested. */
function firstPassing<T>(items: readonly T[], passes: (item: T) => boolean): T | null {
  let found = items.at(-1);
  if (found === undefined || !passes(found)) return null;
  for (let low = 0, high = items.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    if (item !== undefined && passes(item)) [found, high] = [item, middle];
    else low = middle + 1;
  }
  return found;
}

export interface Suggestion {
  /** Null if no deadline was found to fit. */
  relaxed: Demand | null;
  /** The answer comes from planning again. Otherwise it holds for the other flows' cells as they now stand. */
  proven: boolean;
}

/** Finds, for flows that were refused, the same flow with a deadline that fits. */
export class Suggester {
  private effort = 0;
  private readonly grids = new Map<Priority, CellGrid>();

  constructor(
    private readonly problem: Problem,
    private readonly method: Method,
    private readonly draft: Draft,
  ) {}

  suggest(demand: Demand, route: Route): Suggestion {
    const ladder = this.ladder(demand, route);
    const besideTheOthers = firstPassing(ladder, (relaxed) => this.fitsAsItStands(relaxed, route));
    const unproven = { relaxed: besideTheOthers, proven: false };
    const proofs = Math.ceil(Math.log2(ladder.length + 1)) + 1;
    if (this.effort + proofs * this.draft.effort > PROOF_EFFORT) return unproven;

    // A new plan may choose another slotframe or order, so what fits now is not proof, and more may fit then.
    const passes = (relaxed: Demand): boolean => this.fitsOnReplanning(demand, relaxed);
    const shorter = besideTheOthers ? ladder.slice(0, ladder.indexOf(besideTheOthers) + 1) : [];
    const relaxed = firstPassing(shorter, passes) ?? firstPassing(ladder.slice(shorter.length), passes);
    return (relaxed ?? !besideTheOthers) ? { relaxed, proven: true } : unproven;
  }

  /** The flow at ever longer deadlines: round figures about a tenth apart, up to twice the longest slotframe. */
  private ladder(demand: Demand, route: Route): Demand[] {
    const { flow } = demand;
    const { topology, tsch, carrier } = this.problem;
    const ample = 2 * Math.max(tsch.slotframe ?? carrier.maxSlotframe, route.cells);
    const rungs: Demand[] = [];
    for (let slots = intervalOf(demand); slots < ample;) {
      slots = Math.max(slots + 1, Math.round(Number((slots * 1.1).toPrecision(2))));
      const ms = slots * tsch.slotMs;
      const relaxed = {
        ...flow,
        deadlineMs: Math.max(flow.deadlineMs, ms),
        periodMs: Math.max(flow.periodMs, ms),
      };
      rungs.push(demandOf(relaxed, topology, tsch.slotMs));
    }
    return rungs;
  }

  /** The placements that a flow of this priority cannot displace. */
  private rivals(priority: Priority): [Demand, Placement][] {
    return [...this.draft.placements].filter(([{ flow }]) => flow.priority <= priority);
  }

  private fitsAsItStands(relaxed: Demand, route: Route): boolean {
    const { priority } = relaxed.flow;
    let grid = this.grids.get(priority);
    if (!grid) {
      grid = new CellGrid(this.draft.grid.length, this.problem.tsch);
      grid.book(this.rivals(priority).flatMap(([, { repetitions }]) => bookingsOf(repetitions)));
      this.grids.set(priority, grid);
    }
    const placement = this.method.place(this.problem, grid, relaxed, route);
    if (placement) grid.release(bookingsOf(placement.repetitions));
    return placement !== null;
  }

  /** It is admitted, and not at the expense of a flow that matters as much. */
  private fitsOnReplanning(demand: Demand, relaxed: Demand): boolean {
    const demands = inTrafficOrder(this.problem.demands.map((other) => (other === demand ? relaxed : other)));
    const { placements, effort } = this.method.draft({ ...this.problem, demands }, () => undefined);
    this.effort += effort + demands.length;
    return (
      placements.has(relaxed) && this.rivals(demand.flow.priority).every(([rival]) => placements.has(rival))
    );
  }
}
