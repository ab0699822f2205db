import type { Change } from '../../../shared/model/change';
import { METRICS, type Metric, type StoredHistory, type StoredPoint } from '../../../shared/model/control';
import { formatRatio } from '../../../shared/units';
import { formatDay, formatRssi, formatTimeOfDay, formatWhen } from '../../components/formats';
import { roundStep } from '../../components/round-step';
import type { Plot } from './chart-option';

const DAY_MS = 86_400_000;
/** So many of the usual intervals with no report break the line. */
const GAP_INTERVALS = 4;

const plain = (value: number): string => String(Number(value.toPrecision(3)));
const FORMATS: Partial<Record<Metric, Plot['format']>> = { battery: formatRatio, rssi: formatRssi };

/** When a change was applied, and when it was taken back, if it was. */
export function momentsOf({ id, state, appliedMs, log }: Change): Plot['events'] {
  const undoneMs = state === 'undone' ? log.at(-1)?.atMs : undefined;
  return [
    ...(appliedMs === null ? [] : [{ at: appliedMs, tone: 'change' as const, label: `#${id}` }]),
    ...(undoneMs === undefined ? [] : [{ at: undoneMs, tone: 'other' as const }]),
  ];
}

/** No line is drawn across a time in which nothing was recorded. */
function lineOf(points: StoredPoint[], field: Metric | 'lowestBattery'): Plot['series'][number]['points'] {
  const gapsMs = points.map(({ atMs }, i) => atMs - (points[i - 1]?.atMs ?? atMs));
  const usualMs = gapsMs.slice(1).sort((p, q) => p - q)[Math.floor((points.length - 2) / 2)] ?? Infinity;
  return points.flatMap((point, i): [number, number | null][] => {
    const gapMs = gapsMs[i] ?? 0;
    const here: [number, number | null] = [point.atMs, point[field] ?? null];
    return gapMs > GAP_INTERVALS * usualMs ? [[point.atMs - gapMs / 2, null], here] : [here];
  });
}

/** The mean of a network's batteries hides the one that is running out, so the lowest comes first. */
function seriesOf(points: StoredPoint[], metric: Metric): Plot['series'] {
  const mean = { name: 'Mean', points: lineOf(points, metric) };
  return metric === 'battery' && points[0]?.lowestBattery !== undefined
    ? [{ name: 'Lowest', points: lineOf(points, 'lowestBattery') }, mean]
    : [mean];
}

function valueAxis(metric: Metric, values: number[]): Omit<Plot['y'], 'format'> {
  if (metric === 'battery') return { min: 0, max: 1, interval: 0.5 };
  if (metric === 'rssi') {
    const tens = values.map((rssi) => rssi / 10);
    const [low, high] = values.length > 0 ? [Math.min(...tens), Math.max(...tens)] : [-9, -5];
    const [min, max] = [10 * Math.ceil(low - 1), 10 * Math.floor(high + 1)];
    return { min, max, interval: max - min > 40 ? (max - min) / 2 : 10 };
  }
  const peak = 1.1 * Math.max(0, ...values) || 1;
  const interval = roundStep(peak / 2);
  return { min: 0, max: Math.ceil(peak / interval) * interval, interval };
}

/** One chart for each metric. The time axis starts with the history, if that is younger than the range. */
export function storedPlots(history: StoredHistory, fromMs: number, toMs: number, colour: string): Plot[] {
  const min = Math.max(fromMs, Math.min(history.firstMs ?? fromMs, history.points[0]?.atMs ?? toMs));
  const tick = (atMs: number): string =>
    toMs - min > 2 * DAY_MS ? formatDay(atMs) : formatTimeOfDay(atMs).slice(0, toMs - min < 600_000 ? 8 : 5);
  const events = history.changes.flatMap(momentsOf).filter(({ at }) => at >= min);
  return (Object.keys(METRICS) as Metric[]).map((metric) => {
    const format = FORMATS[metric] ?? plain;
    const values = history.points.flatMap((point) => point[metric] ?? []);
    return {
      title: METRICS[metric].title,
      format,
      colour,
      series: seriesOf(history.points, metric),
      sampled: true,
      x: { min, max: toMs, format: tick, formatExactly: formatWhen },
      y: { ...valueAxis(metric, values), format },
      events,
      limitMs: null,
    };
  });
}
