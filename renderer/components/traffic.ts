import type { Flow } from '../../shared/model/defaults';
import type { FlowReport, TrafficTotals } from '../../shared/model/simulation';
import { formatCount, formatMs } from '../../shared/units';

/** Traffic figures that several views show, worded once. */

export function planCaveat(scheduled: boolean): string {
  return scheduled
    ? 'Planned latency and gap hold for packets that get through in their own repetition; reliability is their share. On lossy links the simulation can show worse.'
    : 'CSMA promises no latency. The planned reliability allows 3 retries a hop, and leaves out collisions. The simulation measures both.';
}

/** `3 of 9,159`: out of the packets whose fate is known, as the delivery ratio is. */
export function outOfSettled(count: number, { delivered, lost }: TrafficTotals): string {
  return `${formatCount(count)} of ${formatCount(delivered + lost)}`;
}

export function onTheirWay({ generated, delivered, lost }: TrafficTotals): number {
  return generated - delivered - lost;
}

/** Set if the longest gap breaks the deadline. A flow with a long period of its own makes no such promise. */
export function gapWarning(
  { deadlineMs, limitsGap }: Flow,
  report: FlowReport | undefined,
): string | undefined {
  const tooLong = limitsGap && (report?.worstGapMs ?? 0) > deadlineMs;
  return tooLong ? `Over the deadline of ${formatMs(deadlineMs)}` : undefined;
}
