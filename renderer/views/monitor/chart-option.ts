import { LineChart, type LineSeriesOption } from 'echarts/charts';
import {
  GridComponent,
  MarkLineComponent,
  TooltipComponent,
  type GridComponentOption,
  type TooltipComponentOption,
} from 'echarts/components';
import { use, type ComposeOption } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { HistoryPoint, TimelineEntry } from '../../../shared/model/simulation';
import { counted, formatMs } from '../../../shared/units';
import { formatClock } from '../../components/formats';
import type { Palette } from '../../style/palette';
import { roundStep } from '../../components/round-step';
import type { ChartSpec } from './charts';

use([LineChart, GridComponent, MarkLineComponent, TooltipComponent, CanvasRenderer]);

export type ChartOption = ComposeOption<LineSeriesOption | GridComponentOption | TooltipComponentOption>;

export interface ChartData {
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
function valueAxis(
  spec: ChartSpec,
  { points, serviceS }: ChartData,
  limit: number | null,
): { max: number; interval: number; formatter: (value: number) => string } {
  if (spec.ceiling) return { max: spec.ceiling, interval: spec.ceiling / 2, formatter: spec.format };
  const inService = points.filter(({ atS, spanS }) => atS - spanS >= (serviceS ?? Infinity));
  const counting = spec.follows === 'node' && inService.length > 0 ? inService : points;
  const values = spec.series.flatMap(({ valueOf }) => counting.map((point) => valueOf(point) ?? 0));
  const peak = 1.1 * Math.max(limit ?? 0, spec.leastSpan ?? 0, ...values) || 1;
  const unit = spec.largeUnit && peak >= 2 * spec.largeUnit.size ? spec.largeUnit : null;
  const interval = roundStep(peak / (unit?.size ?? 1) / 2) * (unit?.size ?? 1);
  return {
    max: Math.ceil(peak / interval) * interval,
    interval,
    formatter: unit ? (value) => counted(Math.round(value / unit.size), unit.name) : spec.format,
  };
}

/** A line down the chart for each event, and one across it for the limit, if there is one. */
function marks(
  timeline: TimelineEntry[],
  limitMs: number | null,
  colours: Palette,
): LineSeriesOption['markLine'] {
  const events = timeline.map(({ atS, kind }) => ({
    xAxis: atS,
    lineStyle:
      kind === 'incident'
        ? { color: colours.danger, type: 'solid' as const, opacity: 0.7 }
        : {
            color: kind === 'recovery' ? colours.good : colours.faint,
            type: 'dotted' as const,
            opacity: 0.7,
          },
  }));
  const limit = {
    yAxis: limitMs ?? 0,
    lineStyle: { color: colours.warning, type: 'dashed' as const },
    label: {
      show: true,
      position: 'insideEndTop' as const,
      color: colours.warning,
      fontSize: 10.5,
      formatter: `Deadline ${formatMs(limitMs)}`,
    },
  };
  return {
    z: 1,
    silent: true,
    symbol: 'none',
    label: { show: false },
    data: limitMs === null ? events : [...events, limit],
  };
}

/** No text of the user's goes in: tooltips hold our own words and numbers, and are painted, not parsed as HTML. */
export function chartOption(spec: ChartSpec, data: ChartData, colours: Palette): ChartOption {
  const endS = Math.max(1, data.points.at(-1)?.atS ?? 0);
  const limitMs = spec.againstDeadline ? data.deadlineMs : null;
  const axisLabel = { color: colours.muted, fontSize: 10.5, hideOverlap: true };
  const { max, interval, formatter } = valueAxis(spec, data, limitMs);

  return {
    animation: false,
    textStyle: { fontFamily: colours.font },
    grid: { left: 62, right: 18, top: 10, bottom: 24, outerBoundsMode: 'none' },
    xAxis: {
      type: 'value',
      min: 0,
      max: endS,
      interval: tickS(endS),
      axisLabel: { ...axisLabel, formatter: formatClock, showMaxLabel: false },
      axisLine: { lineStyle: { color: colours.lineStrong } },
      axisTick: { show: false },
      splitLine: { show: false },
      axisPointer: { label: { formatter: ({ value }) => formatClock(Number(value)) } },
    },
    yAxis: {
      type: 'value',
      min: 0,
      max,
      interval,
      axisLabel: { ...axisLabel, formatter: (value: number) => (value === 0 ? '0' : formatter(value)) },
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: colours.line } },
    },
    tooltip: {
      trigger: 'axis',
      renderMode: 'richText',
      confine: true,
      backgroundColor: colours.chrome,
      borderColor: colours.lineStrong,
      textStyle: { color: colours.ink, fontSize: 11.5 },
      valueFormatter: (value) => (typeof value === 'number' ? spec.format(value) : '–'),
    },
    series: spec.series.map(({ name, valueOf }, i) => ({
      type: 'line',
      name,
      data: data.points.map((point) => [point.atS, valueOf(point)]),
      color: data.colour,
      showSymbol: false,
      // A slow flow has intervals with no packet; they are not outages.
      connectNulls: true,
      emphasis: { disabled: true },
      lineStyle: i === 0 ? { width: 1.75 } : { width: 1, type: 'dashed' },
      areaStyle: { opacity: i === 0 ? 0.08 : 0 },
      markLine: i === 0 ? marks(data.timeline, limitMs, colours) : undefined,
    })),
  };
}
