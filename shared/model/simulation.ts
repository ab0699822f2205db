import type { NodeId } from './fields';
import type { Finding } from './finding';

/** What the twin measured. Ratios run from 0 to 1; a figure with nothing behind it is null. */

export interface TrafficTotals {
  /** Every packet that came due, lost and still queued ones included. */
  generated: number;
  delivered: number;
  lost: number;
  /** Of the packets whose fate is known: delivered / (delivered + lost). */
  deliveryRatio: number | null;
  /** Packets that were lost, or arrived later than the deadline. */
  deadlineMisses: number;
  /** Deliveries that came more than a deadline after the one before, on flows whose deadline limits that gap. */
  longGaps: number;
  meanLatencyMs: number | null;
  worstLatencyMs: number | null;
}

export interface FlowReport extends TrafficTotals {
  id: string;
  began: boolean;
  beganS: number | null;
  /** The longest time without a delivery, the time since the last one included. */
  worstGapMs: number | null;
  /** Packets that travelled on a borrowed route. */
  borrowed: number;
}

export type NodeState = 'scanning' | 'joined' | 'failed' | 'drained';

export interface NodeReport {
  id: NodeId;
  state: NodeState;
  /** The next hop of its control traffic. */
  parent: NodeId | null;
  hops: number | null;
  joinedS: number | null;
  /** Radio-on time over the whole run, joining included. */
  dutyCycle: number;
  /** The same since the node entered service; `meanCurrentMa` and `lifetimeDays` cover that time too. */
  serviceDutyCycle: number;
  meanCurrentMa: number;
  /** The share of the battery that is left. */
  battery: number;
  /** From now until the battery is empty, at that current. For a mains-powered node, what a battery would give. */
  lifetimeDays: number | null;
  /** When its battery ran out, if it is empty. */
  drainedS: number | null;
  mainsPowered: boolean;
  queued: number;
  rules: number;
}

/** The nodes whose batteries matter, those that ran out or will run out first at the front. */
export function inDrainOrder(nodes: readonly NodeReport[]): NodeReport[] {
  return nodes
    .filter(
      ({ mainsPowered, state, lifetimeDays }) => !mainsPowered && state !== 'failed' && lifetimeDays !== null,
    )
    .sort(
      (a, b) =>
        (a.lifetimeDays ?? 0) - (b.lifetimeDays ?? 0) ||
        (a.drainedS ?? Infinity) - (b.drainedS ?? Infinity) ||
        0,
    );
}

export interface TimelineEntry {
  atS: number;
  kind: 'incident' | 'recovery' | 'service' | 'failover' | 'link' | 'replan';
  message: string;
  nodes: NodeId[];
  flows: string[];
}

export interface SimulationReport extends TrafficTotals {
  seed: number;
  /** Simulated time so far. */
  durationS: number;
  /** When the controller had heard of every node that it waited for. */
  convergedS: number | null;
  /** When the planned slotframe took over; null while the network is forming. */
  serviceS: number | null;
  /** The shortest of the battery-powered nodes' lifetimes, failed nodes aside. */
  lifetimeDays: number | null;
  firstToDrain: NodeId | null;
  flows: FlowReport[];
  nodes: NodeReport[];
  /** Messages originated, by lower-case type. */
  control: Record<string, number>;
  radio: { transmissions: number; collisions: number };
  /** The latest entries, oldest first. */
  timeline: TimelineEntry[];
  findings: Finding[];
}

/** One interval of a run. Intervals widen as the run goes on, so that their number stays bounded. */
export interface HistoryPoint extends TrafficTotals {
  /** The end of the interval. */
  atS: number;
  spanS: number;
  worstGapMs: number | null;
  /** Control frames on the air, forwarded and repeated ones included. */
  controlFramesPerS: number;
  /** Of the chosen node, or else the mean of the battery-powered nodes. */
  meanCurrentMa: number | null;
  /** At this interval's current: of the chosen node, or else of the first to drain. */
  lifetimeDays: number | null;
}

/** Traffic figures follow `flow`, energy and control figures follow `node`; absent means the whole network. */
export interface HistorySubject {
  flow?: string;
  node?: NodeId;
}
