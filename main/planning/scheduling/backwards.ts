import type { Demand } from '../problem';
import { slotsPerVertex, type Route } from '../routing/route';
import type { Booking, CellGrid } from './cell-grid';
import { bookRepetitions, repetitionOf, strideOf, type Repetition } from './repetition';

/**
 * Places a flow by first choosing when its packets arrive, and working back from there. The destination is
 * usually the root, whose slots are the scarce ones, and the deadline is a rule about arrivals.
 */

/** Slots that a packet may spend waiting on its way. Tried in turn, so that latency grows only when it must. */
const WAITS = [0, 4, 16, Infinity];

class Placer {
  private readonly stride: number;
  private readonly window: number;
  /** By arrival slot, as found before any of this flow's cells were booked. */
  private readonly known = new Map<number, Repetition | null>();

  constructor(
    private readonly grid: CellGrid,
    private readonly demand: Demand,
    private readonly route: Route,
    waitSlots: number,
  ) {
    this.stride = strideOf(demand, route);
    this.window = Math.min(demand.deadlineSlots, grid.length, route.cells + waitSlots);
  }

  /** Every cell as late as it can be, the last one exactly at `end`. */
  private endingAt(end: number): Repetition | null {
    const bookings: Booking[] = [];
    let slot = end;
    for (const { arc, attempts } of this.route.hops.toReversed()) {
      for (let found = 0; found < attempts; slot--) {
        if (end - slot + this.route.cells - bookings.length > this.window) return null;
        const channel = this.grid.isOpen(arc, slot) ? this.grid.quietChannel(arc, slot) : null;
        if (channel !== null) {
          bookings.push({ from: arc.from, to: arc.to, slot, channel });
          found++;
        } else if (slot === end) return null;
      }
    }
    return repetitionOf(bookings.reverse());
  }

  /** The latest end that a repetition may have after one that ends at `end`; null if none can end there. */
  private reachFrom(end: number): number | null {
    const at = this.grid.wrap(end);
    if (!this.known.has(at)) this.known.set(at, this.endingAt(at));
    const repetition = this.known.get(at);
    if (!repetition) return null;
    const { deadlineSlots, periodSlots } = this.demand;
    return end + Math.min(periodSlots, deadlineSlots - (repetition.end - repetition.firstArrival));
  }

  /** Any schedule has an arrival within one stride, so these first arrivals are all that need trying. */
  private *firstEnds(): Generator<number> {
    const earliest = this.grid.tsch.sharedSlots + this.route.cells - 1;
    for (let end = earliest; end < earliest + Math.min(this.stride, this.grid.length); end++) {
      if (this.reachFrom(end) !== null) yield end;
    }
  }

  /** The fewest arrivals that the deadline allows, each as near to an even spacing as it can be. */
  private evenEnds(first: number): number[] | null {
    const lap = first + this.grid.length;
    const ends = [first];
    for (let left = Math.ceil(this.grid.length / this.stride) - 1, end = first; left > 0; left--) {
      const low = Math.max(end + 1, lap - left * this.stride);
      const high = Math.min(lap - 1, this.reachFrom(end) ?? end);
      const next = nearest(
        end + Math.round((lap - end) / (left + 1)),
        low,
        high,
        (slot) => this.reachFrom(slot) !== null,
      );
      if (next === null) return null;
      ends.push((end = next));
    }
    return ends;
  }

  /** Each arrival as late as it can be: the fewest that the free slots allow, from this first one. */
  private sparseEnds(first: number): number[] | null {
    const ends = [first];
    for (let end = first; ;) {
      const reach = this.reachFrom(end) ?? end;
      if (reach >= first + this.grid.length) return ends;
      const next = nearest(reach, end + 1, reach, (slot) => this.reachFrom(slot) !== null);
      if (next === null) return null;
      ends.push((end = next));
    }
  }

  private book(ends: number[] | null): Repetition[] | null {
    return ends && bookRepetitions(this.grid, this.demand, ends, (end) => this.endingAt(end));
  }

  placeEvenly(): Repetition[] | null {
    for (const first of this.firstEnds()) {
      const booked = this.book(this.evenEnds(first));
      if (booked) return booked;
    }
    return null;
  }

  placeSparsely(): Repetition[] | null {
    const choices = [...this.firstEnds()]
      .map((first) => this.sparseEnds(first))
      .filter((ends) => ends !== null);
    for (const ends of choices.sort((a, b) => a.length - b.length)) {
      const booked = this.book(ends);
      if (booked) return booked;
    }
    return null;
  }
}

/** The slot from `low` to `high` that is nearest to `ideal` and passes the test. */
function nearest(ideal: number, low: number, high: number, passes: (slot: number) => boolean): number | null {
  const centre = Math.max(low, Math.min(high, ideal));
  for (let away = 0; low <= high && (centre - away >= low || centre + away <= high); away++) {
    if (centre + away <= high && passes(centre + away)) return centre + away;
    if (centre - away >= low && passes(centre - away)) return centre - away;
  }
  return null;
}

/** The fewest repetitions that a flow needs in a slotframe; `Infinity` if it cannot fit even alone. */
export function repetitionsNeeded(demand: Demand, route: Route, length: number, sharedSlots: number): number {
  const stride = strideOf(demand, route);
  // Some repetition or some gap has to span the shared slots.
  const fits = stride > sharedSlots && route.cells + sharedSlots <= Math.min(demand.deadlineSlots, length);
  return fits ? Math.ceil(length / stride) : Infinity;
}

export function placeBackwards(grid: CellGrid, demand: Demand, route: Route): Repetition[] | null {
  const needed = repetitionsNeeded(demand, route, grid.length, grid.tsch.sharedSlots);
  for (const [vertex, slots] of slotsPerVertex(route)) {
    if (grid.usedBy(vertex) + needed * slots > grid.capacity) return null;
  }
  for (const waitSlots of WAITS) {
    const placer = new Placer(grid, demand, route, waitSlots);
    const booked = placer.placeEvenly() ?? (waitSlots === Infinity ? placer.placeSparsely() : null);
    if (booked) return booked;
  }
  return null;
}
