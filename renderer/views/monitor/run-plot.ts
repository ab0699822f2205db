import type { HistoryPoint, TimelineEntry } from '../../../shared/model/simulation';
import { counted } from '../../../shared/units';
import { formatClock } from '../../components/formats';
import { roundStep } from '../../components/round-step';
import type { Plot } from './chart-option';
import type { ChartSpec } from './charts';

interface RunData {
  points: HistoryPoint[];
  timeline: TimelineEntry[];
  serviceS: number | null;
  deadlineMs: number | null;
  colour: string;
}

const TICKS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400];
const MOST_TICKS = 5;

/** Ticks fall on whole minutes and hours, which a decimal axis would miss. */
function tickS(durationS: number): number {
  const leastS = durationS / MOST_TICKS;
  return TICKS_S.find((step) => step >= leastS) ?? Math.ceil(leastS / 86_400) * 86_400;
}

/** Fits the time in service. A forming network listens and talks all the time, and would flatten the rest. */
function valueAxis(spec: ChartSpec, { points, serviceS }: RunData, limit: number | null): Plot['y'] {
  if (spec.ceiling) return { min: 0, max: spec.ceiling, interval: spec.ceiling / 2, format: spec.format };
  const inService = points.filter(({ atS, spanS }) => atS - spanS >= (serviceS ?? Infinity));
  const counting = spec.follows === 'node' && inService.length > 0 ? inService : points;
  const values = spec.series.flatMap(({ valueOf }) => counting.map((point) => valueOf(point) ?? 0));
  const peak = 1.1 * Math.max(limit ?? 0, spec.leastSpan ?? 0, ...values) || 1;
  const unit = spec.largeUnit && peak >= 2 * spec.largeUnit.size ? spec.largeUnit : null;
  const interval = roundStep(peak / (unit?.size ?? 1) / 2) * (unit?.size ?? 1);
  return {
    min: 0,
    max: Math.ceil(peak / interval) * interval,
    interval,
    format: unit ? (value) => counted(Math.round(value / unit.size), unit.name) : spec.format,
  };
}

export function runPlot(spec: ChartSpec, data: RunData): Plot {
  const endS = Math.max(1, data.points.at(-1)?.atS ?? 0);
  const limitMs = spec.againstDeadline ? data.deadlineMs : null;
  return {
    title: spec.title,
    format: spec.format,
    colour: data.colour,
    series: spec.series.map(({ name, valueOf }) => ({
      name,
      points: data.points.map((point) => [point.atS, valueOf(point)]),
    })),
    x: { min: 0, max: endS, interval: tickS(endS), format: formatClock },
    y: valueAxis(spec, data, limitMs),
    events: data.timeline.map(({ atS, kind }) => ({
      at: atS,
      tone: kind === 'incident' || kind === 'recovery' ? kind : 'other',
    })),
    limitMs,
  };
}
