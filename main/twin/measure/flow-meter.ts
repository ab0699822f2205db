import type { Flow } from '../../../shared/model/defaults';
import type { FlowReport, TrafficTotals } from '../../../shared/model/simulation';

export interface TrafficTally {
  generated: number;
  delivered: number;
  lost: number;
  late: number;
  longGaps: number;
  latencySumMs: number;
  worstLatencyMs: number;
  worstGapMs: number;
}

function emptyTally(): TrafficTally {
  return {
    generated: 0,
    delivered: 0,
    lost: 0,
    late: 0,
    longGaps: 0,
    latencySumMs: 0,
    worstLatencyMs: 0,
    worstGapMs: 0,
  };
}

export function sumTallies(tallies: Iterable<TrafficTally>): TrafficTally {
  const sum = emptyTally();
  for (const tally of tallies) {
    sum.generated += tally.generated;
    sum.delivered += tally.delivered;
    sum.lost += tally.lost;
    sum.late += tally.late;
    sum.longGaps += tally.longGaps;
    sum.latencySumMs += tally.latencySumMs;
    sum.worstLatencyMs = Math.max(sum.worstLatencyMs, tally.worstLatencyMs);
    sum.worstGapMs = Math.max(sum.worstGapMs, tally.worstGapMs);
  }
  return sum;
}

export function totalsOf({
  generated,
  delivered,
  lost,
  late,
  longGaps,
  latencySumMs,
  worstLatencyMs,
}: TrafficTally): TrafficTotals {
  return {
    generated,
    delivered,
    lost,
    deliveryRatio: delivered + lost > 0 ? delivered / (delivered + lost) : null,
    deadlineMisses: lost + late,
    longGaps,
    meanLatencyMs: delivered > 0 ? latencySumMs / delivered : null,
    worstLatencyMs: delivered > 0 ? worstLatencyMs : null,
  };
}

/** To the microsecond, so that sums of fractional slots compare as they should. */
function elapsedMs(fromMs: number, toMs: number): number {
  return Math.round((toMs - fromMs) * 1000) / 1000;
}

/** Rides along with a data packet, outside its bytes, so that the run can tell what became of it. */
export interface Ticket {
  meter: FlowMeter;
  sampledMs: number;
}

/** Counts what happens to one flow's packets. */
export class FlowMeter {
  beganMs: number | null = null;
  borrowed = 0;
  private closed = emptyTally();
  private open = emptyTally();
  private firstSampleMs: number | null = null;
  private lastDeliveryMs: number | null = null;

  constructor(readonly flow: Flow) {}

  generate(nowMs: number): Ticket {
    this.open.generated++;
    this.firstSampleMs ??= nowMs;
    return { meter: this, sampledMs: nowMs };
  }

  /** Packets that came due while the source could not send. */
  miss(nowMs: number, count: number): void {
    this.open.generated += count;
    this.open.lost += count;
    this.firstSampleMs ??= nowMs;
  }

  lose(): void {
    this.open.lost++;
  }

  deliver({ sampledMs }: Ticket, nowMs: number): void {
    const latencyMs = elapsedMs(sampledMs, nowMs);
    const tally = this.open;
    tally.delivered++;
    tally.latencySumMs += latencyMs;
    tally.worstLatencyMs = Math.max(tally.worstLatencyMs, latencyMs);
    const gapMs = this.silenceMs(nowMs);
    const { deadlineMs, limitsGap } = this.flow;
    tally.worstGapMs = Math.max(tally.worstGapMs, gapMs);
    if (latencyMs > deadlineMs) tally.late++;
    if (gapMs > deadlineMs && limitsGap) tally.longGaps++;
    this.lastDeliveryMs = nowMs;
  }

  /** Since the last delivery. The wait for the first is latency, not a gap, until it passes the deadline. */
  private silenceMs(nowMs: number): number {
    if (this.lastDeliveryMs !== null) return elapsedMs(this.lastDeliveryMs, nowMs);
    const waitMs = elapsedMs(this.firstSampleMs ?? nowMs, nowMs);
    return waitMs > this.flow.deadlineMs ? waitMs : 0;
  }

  /** What has happened since this was last called. */
  closeInterval(nowMs: number): TrafficTally {
    const interval = { ...this.open, worstGapMs: Math.max(this.open.worstGapMs, this.silenceMs(nowMs)) };
    this.closed = sumTallies([this.closed, interval]);
    this.open = emptyTally();
    return interval;
  }

  total(): TrafficTally {
    return sumTallies([this.closed, this.open]);
  }

  report(nowMs: number): FlowReport {
    const total = this.total();
    const worstGapMs = Math.max(total.worstGapMs, this.silenceMs(nowMs));
    return {
      id: this.flow.id,
      began: this.beganMs !== null,
      beganS: this.beganMs === null ? null : Math.round(this.beganMs) / 1000,
      ...totalsOf(total),
      worstGapMs: worstGapMs > 0 ? worstGapMs : null,
      borrowed: this.borrowed,
    };
  }
}
