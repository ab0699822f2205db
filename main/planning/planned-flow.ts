import type { Flow } from '../../shared/model/defaults';
import type { Cell, NodeLoad, PlannedFlow } from '../../shared/model/plan';
import type { Demand } from './problem';
import { verticesOf } from './routing/route';
import type { CellGrid } from './scheduling/cell-grid';
import type { Placement, Repetition } from './scheduling/repetition';

/** A placement in the user's terms: cells, and the bounds that follow from them. */

export function cellsOf(flow: Flow, { repetitions }: Placement, grid: CellGrid): Cell[] {
  return repetitions
    .toSorted((a, b) => grid.wrap(a.end) - grid.wrap(b.end))
    .flatMap(({ bookings }, repetition) =>
      bookings.map(({ slot, channel, from, to }) => ({
        slot: grid.wrap(slot),
        channel,
        from: from.id,
        to: to.id,
        flow: flow.id,
        repetition,
      })),
    );
}

/**
 * The longest wait between two deliveries. A source leaves a repetition empty when no packet is due, but
 * not if its deadline limits the gap and that would break it.
 */
function worstGapSlots(
  demand: Demand,
  repetitions: readonly Repetition[],
  length: number,
  slotMs: number,
): number {
  const periodSlots = demand.flow.periodMs / slotMs;
  const limit = demand.flow.limitsGap ? demand.deadlineSlots : Infinity;
  let worst = 0;
  for (const [i, earlier] of repetitions.entries()) {
    // A packet sampled at `earlier` came due by its start, so the next is due at most one period after that.
    const laps = Math.max(0, Math.floor(Math.min(periodSlots, limit) / length) - 1);
    for (let step = i + 1 + laps * repetitions.length; ; step++) {
      const later = repetitions[step % repetitions.length] ?? earlier;
      const shift = Math.floor(step / repetitions.length) * length;
      const gap = later.end + shift - earlier.firstArrival;
      if (gap > limit) break;
      worst = Math.max(worst, gap);
      if (later.start + shift >= earlier.start + periodSlots) break;
    }
  }
  return worst;
}

export function refusedFlow(flow: Flow, reason: string): PlannedFlow {
  return {
    id: flow.id,
    admitted: false,
    reason,
    path: [],
    repetitions: 0,
    worstLatencyMs: null,
    worstGapMs: null,
    reliability: null,
    bottleneck: null,
    suggestedDeadlineMs: null,
    suggestedPeriodMs: null,
    suggestionProven: null,
  };
}

export function admittedFlow(demand: Demand, { route, repetitions }: Placement, grid: CellGrid): PlannedFlow {
  const { slotMs } = grid.tsch;
  return {
    ...refusedFlow(demand.flow, ''),
    admitted: true,
    reason: null,
    path: verticesOf(route).map((vertex) => vertex.id),
    repetitions: repetitions.length,
    worstLatencyMs: Math.max(...repetitions.map(({ start, end }) => end - start + 1)) * slotMs,
    worstGapMs: worstGapSlots(demand, repetitions, grid.length, slotMs) * slotMs,
    reliability: route.reliability,
  };
}

export function nodeLoads(
  nodes: readonly { id: number }[],
  cells: readonly Cell[],
  capacity: number,
): NodeLoad[] {
  const loads = new Map(nodes.map(({ id }) => [id, { id, txCells: 0, rxCells: 0 }]));
  for (const { from, to } of cells) {
    const [sender, receiver] = [loads.get(from), loads.get(to)];
    if (sender) sender.txCells++;
    if (receiver) receiver.rxCells++;
  }
  return [...loads.values()].map((node) => ({ ...node, load: (node.txCells + node.rxCells) / capacity }));
}
