import type { NodeId } from '../../../shared/model/fields';
import { inDrainOrder, type SimulationReport } from '../../../shared/model/simulation';
import { counted, formatCount, formatDays, formatMs, formatRatio } from '../../../shared/units';
import { formatClock } from '../../components/formats';
import { onTheirWay, outOfSettled } from '../../components/traffic';

export interface Headline {
  name: string;
  value: string;
  /** Two lines at most. */
  details: string[];
}

function deadlines({ deadlineMisses, lost, longGaps }: SimulationReport): Headline {
  const parts = Object.entries({ late: deadlineMisses - lost, lost })
    .filter(([, count]) => count > 0)
    .map(([fate, count]) => `${formatCount(count)} ${fate}`);
  return {
    name: 'Deadline misses',
    value: formatCount(deadlineMisses),
    details: [
      parts.join(', ') || 'none late or lost',
      longGaps > 0 ? counted(longGaps, 'long gap') : 'no long gaps',
    ],
  };
}

function batteries(report: SimulationReport, nameOf: (id: NodeId) => string): Headline {
  const nodes = inDrainOrder(report.nodes);
  const [first] = nodes;
  if (first && first.drainedS !== null) {
    return {
      name: 'Batteries empty',
      value: formatCount(nodes.filter(({ drainedS }) => drainedS !== null).length),
      details: [nameOf(first.id), `ran out at ${formatClock(first.drainedS)}`],
    };
  }
  const name = 'First battery empty in';
  // While it forms, the network listens all the time, and the figure would alarm for nothing.
  if (report.serviceS === null) return { name, value: formatDays(null), details: ['known once in service'] };
  return {
    name,
    value: formatDays(first?.lifetimeDays ?? null),
    details: [first ? nameOf(first.id) : 'no battery drains'],
  };
}

export function headlinesOf(report: SimulationReport, nameOf: (id: NodeId) => string): Headline[] {
  const joined = report.nodes.filter(({ state }) => state === 'joined').length;
  return [
    {
      name: 'Delivered, all flows',
      value: formatRatio(report.deliveryRatio),
      details: [outOfSettled(report.delivered, report), `${formatCount(onTheirWay(report))} on the way`],
    },
    {
      name: 'Mean latency',
      value: formatMs(report.meanLatencyMs),
      details: [`worst ${formatMs(report.worstLatencyMs)}`],
    },
    deadlines(report),
    batteries(report, nameOf),
    {
      name: 'Nodes joined',
      value: `${joined} of ${report.nodes.length}`,
      details: [
        report.serviceS === null ? 'still forming' : `in service since ${formatClock(report.serviceS)}`,
      ],
    },
  ];
}
