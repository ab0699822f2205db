import type { HistoryPoint } from '../../../shared/model/simulation';
import { formatCurrent, formatDays, formatMs, formatRatio } from '../../../shared/units';

export interface ChartSpec {
  title: string;
  /** Which part of the selection the chart follows. */
  follows: 'flow' | 'node';
  /** What it shows when nothing of that kind is selected. */
  otherwise: string;
  format: (value: number) => string;
  /** The first is solid; the second is dashed. */
  series: { name: string; valueOf: (point: HistoryPoint) => number | null }[];
  ceiling?: number;
  /** The least that the axis spans, so that a flat zero does not get ticks of a thousandth. */
  leastSpan?: number;
  /** A larger unit for the axis, once the values reach two of it. */
  largeUnit?: { size: number; name: string };
  /** Draws the selected flow's deadline across the chart. */
  againstDeadline?: boolean;
}

const perMinute = (rate: number): string => `${Number(rate.toPrecision(3))}/min`;
const traffic = { follows: 'flow', otherwise: 'all flows' } as const;

export const CHARTS: ChartSpec[] = [
  {
    title: 'Delivery ratio',
    ...traffic,
    format: formatRatio,
    ceiling: 1,
    series: [{ name: 'Delivered', valueOf: (p) => p.deliveryRatio }],
  },
  {
    title: 'Latency',
    ...traffic,
    format: formatMs,
    series: [
      { name: 'Mean', valueOf: (p) => p.meanLatencyMs },
      { name: 'Worst', valueOf: (p) => p.worstLatencyMs },
    ],
  },
  {
    title: 'Deadline misses',
    ...traffic,
    format: perMinute,
    leastSpan: 3,
    series: [
      { name: 'Packets', valueOf: (p) => (p.spanS > 0 ? (p.deadlineMisses / p.spanS) * 60 : null) },
      { name: 'Long gaps', valueOf: (p) => (p.spanS > 0 ? (p.longGaps / p.spanS) * 60 : null) },
    ],
  },
  {
    title: 'Longest gap between deliveries',
    ...traffic,
    format: formatMs,
    otherwise: 'of any flow',
    againstDeadline: true,
    series: [{ name: 'Longest gap', valueOf: (p) => p.worstGapMs }],
  },
  {
    title: 'Current drawn',
    follows: 'node',
    otherwise: 'mean of battery nodes',
    format: formatCurrent,
    series: [{ name: 'Current', valueOf: (p) => p.meanCurrentMa }],
  },
  {
    title: 'Battery life',
    follows: 'node',
    otherwise: 'first to drain',
    format: formatDays,
    largeUnit: { size: 365.25, name: 'year' },
    series: [{ name: 'At this current', valueOf: (p) => p.lifetimeDays }],
  },
  {
    title: 'Control frames',
    follows: 'node',
    otherwise: 'whole network',
    format: (rate) => `${Number(rate.toPrecision(3))}/s`,
    series: [{ name: 'On the air', valueOf: (p) => p.controlFramesPerS }],
  },
];
