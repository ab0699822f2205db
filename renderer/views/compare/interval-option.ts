import { LineChart, ScatterChart, type LineSeriesOption, type ScatterSeriesOption } from 'echarts/charts';
import { GridComponent, type GridComponentOption } from 'echarts/components';
import { use, type ComposeOption } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { Estimate, FigureRow } from '../../../shared/model/comparison';
import { roundStep } from '../../components/round-step';
import type { Palette } from '../../style/palette';

use([LineChart, ScatterChart, GridComponent, CanvasRenderer]);

type Series = LineSeriesOption | ScatterSeriesOption;

export const LINE_PX = 24;
export const AXIS_PX = 26;

export interface Mark {
  estimate: Estimate | null;
  /** Hollow and grey as well as named, so that it does not rest on colour. */
  faint: boolean;
}

/** Round ends, close about the values, so that the intervals show. Differences have 0 in sight. */
function valueRange(values: number[], signed: boolean): { min: number; max: number; interval: number } {
  const inSight = signed || values.length === 0 ? [0, ...values] : values;
  const [least, most] = [Math.min(...inSight), Math.max(...inSight)];
  if (least === most) {
    return signed ? { min: -1, max: 1, interval: 1 } : valueRange([0, most || 1], false);
  }
  const interval = roundStep((most - least) / 2);
  return {
    min: Math.floor(least / interval) * interval,
    max: Math.ceil(most / interval) * interval,
    interval,
  };
}

/** A dot for each mean and a bar for its interval, one line to a variant. No text of the user's goes in. */
export function intervalOption(
  { scale, unit, better }: FigureRow,
  marks: Mark[],
  signed: boolean,
  colours: Palette,
): ComposeOption<Series | GridComponentOption> {
  // An interval may reach below 0 or past 100 %, but no figure can.
  const possible = (value: number): number => Math.min(Math.max(0, value), unit === '%' ? 100 : Infinity);
  const drawn = marks.flatMap(({ estimate, faint }, line) => {
    if (!estimate || estimate.mean === null) return [];
    const { mean, low, high } = estimate;
    const ends = [low ?? mean, high ?? mean].map((end) => (signed ? end * scale : possible(end * scale)));
    const worse = signed && mean > 0 !== (better === 'higher');
    const colour = faint ? colours.faint : !signed ? colours.ink : worse ? colours.danger : colours.accent;
    return { line, mean: mean * scale, ends, faint, colour };
  });
  const bars = drawn.map(({ line, ends, colour }): Series => ({
    type: 'line',
    data: ends.map((end) => [end, line]),
    color: colour,
    symbol: 'rect',
    symbolSize: [1.5, 10],
    lineStyle: { width: 1.5 },
    silent: true,
  }));
  const dots: Series = {
    type: 'scatter',
    z: 4,
    silent: true,
    symbolSize: 8,
    data: drawn.map(({ line, mean, faint, colour }) => ({
      value: [mean, line],
      itemStyle: {
        color: faint ? colours.surface : colour,
        borderColor: colour,
        borderWidth: 1.5,
        opacity: 1,
      },
    })),
  };
  const label = (value: number): string =>
    value
      .toLocaleString('en-US', { maximumSignificantDigits: 9, signDisplay: signed ? 'exceptZero' : 'auto' })
      .replace('-', '−');

  return {
    animation: false,
    textStyle: { fontFamily: colours.font },
    grid: {
      left: 22,
      right: 22,
      top: 0,
      bottom: AXIS_PX,
      outerBoundsMode: 'none',
      show: true,
      backgroundColor: colours.chrome,
      borderWidth: 0,
    },
    xAxis: {
      type: 'value',
      ...valueRange(
        drawn.flatMap(({ ends }) => ends),
        signed,
      ),
      axisLabel: { color: colours.muted, fontSize: 10.5, hideOverlap: true, formatter: label },
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: colours.line } },
    },
    yAxis: {
      type: 'category',
      data: marks.map((_, line) => line),
      inverse: true,
      axisLabel: { show: false },
      axisTick: { show: false },
      axisLine: { show: signed, onZero: true, lineStyle: { color: colours.muted } },
    },
    series: [...bars, dots],
  };
}
