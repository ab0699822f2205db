import type { NodeId } from '../../../shared/model/fields';
import type { HistoryPoint, HistorySubject } from '../../../shared/model/simulation';
import type { Clock } from '../clock';
import { lifetimeDays, meanCurrentMa, since, type EnergyMeter, type EnergyReading } from './energy-meter';
import { sumTallies, totalsOf, type FlowMeter, type TrafficTally } from './flow-meter';

/** When there are this many intervals they are merged in pairs, so memory stays flat however long the run. */
const MOST_INTERVALS = 240;
const FIRST_SPAN_MS = 1000;

export interface MeteredNode {
  id: NodeId;
  mains: boolean;
  meter: EnergyMeter;
  controlFrames: number;
}

/** A node's totals at the end of an interval. */
interface NodeSample extends EnergyReading {
  remainingUc: number;
  controlFrames: number;
}

interface Interval {
  endMs: number;
  flows: TrafficTally[];
  nodes: NodeSample[];
}

const AT_START: NodeSample = { poweredMs: 0, radioMs: 0, chargeUc: 0, remainingUc: 0, controlFrames: 0 };

/** The course of a run, for charts. */
export class History {
  private intervals: Interval[] = [];
  private spanMs = FIRST_SPAN_MS;

  constructor(
    private readonly clock: Clock,
    private readonly flows: readonly FlowMeter[],
    private readonly nodes: readonly MeteredNode[],
  ) {
    this.scheduleSample();
  }

  private scheduleSample(): void {
    this.clock.at(this.clock.nowMs + this.spanMs, () => {
      this.sample();
      this.scheduleSample();
    });
  }

  private sample(): void {
    const endMs = this.clock.nowMs;
    this.intervals.push({
      endMs,
      flows: this.flows.map((flow) => flow.closeInterval(endMs)),
      nodes: this.nodes.map(({ meter, controlFrames }) => ({
        ...meter.read(),
        remainingUc: meter.remainingUc,
        controlFrames,
      })),
    });
    if (this.intervals.length < MOST_INTERVALS) return;
    this.spanMs *= 2;
    this.intervals = this.intervals.flatMap((later, i, all) => {
      const earlier = i % 2 === 1 ? all[i - 1] : undefined;
      if (!earlier) return [];
      return {
        ...later,
        flows: later.flows.map((tally, flow) => sumTallies([earlier.flows[flow] ?? [], tally].flat())),
      };
    });
  }

  points(subject: HistorySubject): HistoryPoint[] {
    const chosenFlows = this.flows.map(({ flow }) => (subject.flow ?? flow.id) === flow.id);
    const chosenNodes = [...this.nodes.entries()].filter(([, { id }]) => (subject.node ?? id) === id);
    return this.intervals.map(({ endMs, flows, nodes }, i) => {
      const previous = this.intervals[i - 1];
      const spanS = (endMs - (previous?.endMs ?? 0)) / 1000;
      const traffic = sumTallies(flows.filter((_, flow) => chosenFlows[flow]));
      let controlFrames = 0;
      const currentsMa: number[] = [];
      let shortestDays = Infinity;
      for (const [index, { mains }] of chosenNodes) {
        const [before, after] = [previous?.nodes[index] ?? AT_START, nodes[index] ?? AT_START];
        const used = since(before, after);
        controlFrames += after.controlFrames - before.controlFrames;
        if (used.poweredMs === 0 || (mains && subject.node === undefined)) continue;
        currentsMa.push(meanCurrentMa(used));
        if (!mains) shortestDays = Math.min(shortestDays, lifetimeDays(after.remainingUc, used) ?? Infinity);
      }
      return {
        atS: endMs / 1000,
        spanS,
        ...totalsOf(traffic),
        worstGapMs: traffic.worstGapMs > 0 ? traffic.worstGapMs : null,
        controlFramesPerS: controlFrames / spanS,
        meanCurrentMa: currentsMa.length > 0 ? currentsMa.reduce((a, b) => a + b) / currentsMa.length : null,
        lifetimeDays: shortestDays < Infinity ? shortestDays : null,
      };
    });
  }
}
