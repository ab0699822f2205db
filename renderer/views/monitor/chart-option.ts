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
import { formatMs } from '../../../shared/units';
import type { Palette } from '../../style/palette';
import { markLabels } from './mark-labels';

use([LineChart, GridComponent, MarkLineComponent, TooltipComponent, CanvasRenderer]);

export type ChartOption = ComposeOption<LineSeriesOption | GridComponentOption | TooltipComponentOption>;

const MARGINS_PX = { left: 62, right: 18 };

interface Axis {
  min: number;
  max: number;
  format: (value: number) => string;
}

/** A chart over time, as its numbers and words. */
export interface Plot {
  title: string;
  format: (value: number) => string;
  colour: string;
  /** The first is solid; the second is dashed. */
  series: { name: string; points: [at: number, value: number | null][] }[];
  /** Each point of the first series gets a dot, and a null breaks the line. */
  sampled?: boolean;
  /** With no interval, it is in milliseconds since 1970, and its ticks follow the calendar. */
  x: Axis & { interval?: number; formatExactly?: Axis['format'] };
  y: Axis & { interval: number };
  events: { at: number; tone: 'incident' | 'recovery' | 'change' | 'other'; label?: string }[];
  limitMs: number | null;
}

/** A line down the chart for each event, and one across it for the limit, if there is one. */
function marks(plot: Plot, colours: Palette, widthPx: number): LineSeriesOption['markLine'] {
  const { limitMs, x } = plot;
  const pxPerUnit = (widthPx - MARGINS_PX.left - MARGINS_PX.right) / (x.max - x.min || 1);
  const labels = markLabels(
    plot.events.map(({ at, label }) => ({ px: (at - x.min) * pxPerUnit, label })),
    widthPx - MARGINS_PX.left,
  );
  const lines = {
    incident: { color: colours.danger, type: 'solid' },
    recovery: { color: colours.good, type: 'dotted' },
    change: { color: colours.ink, type: 'dashed' },
    other: { color: colours.faint, type: 'dotted' },
  } as const;
  const events = plot.events.map(({ at, tone }, i) => ({
    xAxis: at,
    lineStyle: { ...lines[tone], opacity: 0.7 },
    label: {
      show: !!labels[i],
      formatter: labels[i]?.text,
      offset: [labels[i]?.offsetPx ?? 0, 0],
      color: colours.ink,
      fontSize: 10.5,
      distance: 1,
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
export function chartOption(plot: Plot, colours: Palette, widthPx: number): ChartOption {
  const { x, y, sampled = false } = plot;
  const axisLabel = { color: colours.muted, fontSize: 10.5, hideOverlap: true };
  const formatExactly = x.formatExactly ?? x.format;

  return {
    animation: false,
    textStyle: { fontFamily: colours.font },
    grid: { ...MARGINS_PX, top: sampled ? 16 : 10, bottom: 24, outerBoundsMode: 'none' },
    xAxis: {
      ...(x.interval ? { type: 'value', interval: x.interval } : { type: 'time', splitNumber: 4 }),
      min: x.min,
      max: x.max,
      axisLabel: { ...axisLabel, formatter: (value: number) => x.format(value), showMaxLabel: false },
      axisLine: { lineStyle: { color: colours.lineStrong } },
      axisTick: { show: false },
      splitLine: { show: false },
      axisPointer: { label: { formatter: ({ value }) => formatExactly(Number(value)) } },
    },
    yAxis: {
      type: 'value',
      min: y.min,
      max: y.max,
      interval: y.interval,
      axisLabel: { ...axisLabel, formatter: (value: number) => (value === 0 ? '0' : y.format(value)) },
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
      valueFormatter: (value) => (typeof value === 'number' ? plot.format(value) : '–'),
    },
    series: plot.series.map(({ name, points }, i) => ({
      type: 'line',
      name,
      data: points,
      color: plot.colour,
      showSymbol: sampled && i === 0,
      ...(sampled && { symbol: 'circle', symbolSize: 3 }),
      // A slow flow has intervals with no packet; they are not outages.
      connectNulls: !sampled,
      emphasis: { disabled: true },
      lineStyle: i === 0 ? { width: 1.75 } : { width: 1, type: 'dashed' },
      areaStyle: { opacity: i === 0 ? 0.08 : 0, origin: 'start' },
      markLine: i === 0 ? marks(plot, colours, widthPx) : undefined,
    })),
  };
}
