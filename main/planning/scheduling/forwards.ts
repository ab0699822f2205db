import { fewestRepetitions, intervalOf, type Demand } from '../problem';
import type { Route } from '../routing/route';
import type { Booking, CellGrid } from './cell-grid';
import { bookRepetitions, repetitionOf, type Repetition } from './repetition';

/** Each hop takes the next slot in which both its nodes and a channel are free. No channel is reused. */
function firstFit(
  grid: CellGrid,
  demand: Demand,
  route: Route,
  from: number,
  rotation: number,
): Repetition | null {
  const bookings: Booking[] = [];
  const window = Math.min(demand.deadlineSlots, grid.length);
  let slot = from;
  for (const { arc } of route.hops) {
    const limit = (bookings[0]?.slot ?? from) + window;
    let channel: number | null = null;
    for (; channel === null; slot++) {
      if (slot >= limit) return null;
      if (grid.isOpen(arc, slot)) channel = grid.emptyChannel(slot, rotation);
    }
    bookings.push({ from: arc.from, to: arc.to, slot: slot - 1, channel });
  }
  return repetitionOf(bookings);
}

/**
 * Algorithm 2 of the slicing paper, for one flow: schedule the route, then again at each deadline offset with
 * the channels rotated. The offsets are even, as in its Figure 4. The paper requires the deadline to hold but
 * does not say what to do when first fit breaks it; we try each later start before giving up.
 */
export function placeForwards(grid: CellGrid, demand: Demand, route: Route): Repetition[] | null {
  if (intervalOf(demand) < 1) return null;
  const count = fewestRepetitions(demand, grid.length);
  const offsets = Array.from({ length: count }, (_, i) => Math.round((i * grid.length) / count));
  for (let start = grid.tsch.sharedSlots; start < grid.length; start++) {
    if (!route.hops[0] || !grid.isOpen(route.hops[0].arc, start)) continue;
    const starts = offsets.map((offset) => start + offset);
    const booked = bookRepetitions(grid, demand, starts, (slot, i) => firstFit(grid, demand, route, slot, i));
    if (booked) return booked;
  }
  return null;
}
