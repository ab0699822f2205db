import type { Demand } from '../problem';
import type { Route } from '../routing/route';
import type { Booking, CellGrid } from './cell-grid';

/** One passage of a route: its cells in sending order, and the slots that its timing turns on. */
export interface Repetition {
  bookings: Booking[];
  /** The first and last slot of each hop. */
  hops: { first: number; last: number }[];
  start: number;
  /** A packet arrives between the last hop's first attempt and its last retry. */
  firstArrival: number;
  end: number;
}

/** A flow that has its cells. Repetitions are in time order, within one slotframe. */
export interface Placement {
  route: Route;
  repetitions: Repetition[];
}

export function repetitionOf(bookings: Booking[]): Repetition {
  const hops: Repetition['hops'] = [];
  let hop = { first: 0, last: 0 };
  bookings.forEach(({ from, slot }, i) => {
    if (from === bookings[i - 1]?.from) hop.last = slot;
    else hops.push((hop = { first: slot, last: slot }));
  });
  return { bookings, hops, start: hops[0]?.first ?? 0, firstArrival: hop.first, end: hop.last };
}

export function bookingsOf(repetitions: readonly Repetition[]): Booking[] {
  return repetitions.flatMap((repetition) => repetition.bookings);
}

/** The most slots from the end of one repetition to the end of the next, if retries follow each other at once. */
export function strideOf(demand: Demand, route: Route): number {
  const lastRetries = (route.hops.at(-1)?.attempts ?? 1) - 1;
  return Math.min(demand.periodSlots, demand.deadlineSlots - lastRetries);
}

/** Whether a packet of `later`, `shift` slots on, comes soon enough after one of `earlier`, yet never catches it up. */
function follows(demand: Demand, earlier: Repetition, later: Repetition, shift: number): boolean {
  const end = later.end + shift;
  if (end - earlier.firstArrival > demand.deadlineSlots || end - earlier.end > demand.periodSlots) {
    return false;
  }
  // A relay sends its newest packet first, so it must have passed one on before it receives the next.
  return later.hops.every((hop, i) => hop.first + shift > (earlier.hops[i + 1]?.last ?? earlier.end));
}

/** Books one repetition at each of `slots`, and keeps them only if every gap holds, round the end too. */
export function bookRepetitions(
  grid: CellGrid,
  demand: Demand,
  slots: readonly number[],
  repetitionAt: (slot: number, index: number) => Repetition | null,
): Repetition[] | null {
  const booked: Repetition[] = [];
  for (const [index, slot] of slots.entries()) {
    const repetition = repetitionAt(slot, index);
    const previous = booked.at(-1);
    if (!repetition || (previous && !follows(demand, previous, repetition, 0))) break;
    grid.book(repetition.bookings);
    booked.push(repetition);
  }
  const [first] = booked;
  const last = booked[slots.length - 1];
  if (first && last && follows(demand, last, first, grid.length)) return booked;
  grid.release(bookingsOf(booked));
  return null;
}
