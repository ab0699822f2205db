import { counted, formatRatio } from '../../../shared/units';

export type ColourBy = 'load' | 'battery' | 'hops' | 'quality';

/** Five steps, from the least strain to the most. */
export interface ColourScale {
  label: string;
  /** Heads the legend. */
  title: string;
  steps: string[];
  /** A high step is no fault, so none gets the colours of an alarm. */
  neutral?: boolean;
  stepOf: (value: number) => number;
  format: (value: number) => string;
}

export function rising(limits: number[]): ColourScale['stepOf'] {
  return (value) => limits.filter((limit) => value >= limit).length;
}

export function falling(limits: number[]): ColourScale['stepOf'] {
  return (value) => limits.filter((limit) => value < limit).length;
}

export function wholePercent(ratio: number): string {
  return ratio > 0 && ratio < 0.01 ? '< 1 %' : `${Math.round(ratio * 100)} %`;
}

export const COLOUR_SCALES: Record<ColourBy, ColourScale> = {
  load: {
    label: 'Load',
    title: 'Slots in use, %',
    steps: ['< 5', '5–25', '25–60', '60–90', '≥ 90'],
    stepOf: rising([0.05, 0.25, 0.6, 0.9]),
    format: wholePercent,
  },
  battery: {
    label: 'Battery',
    title: 'Battery left, %',
    steps: ['≥ 80', '60–80', '40–60', '20–40', '< 20'],
    stepOf: falling([0.8, 0.6, 0.4, 0.2]),
    format: wholePercent,
  },
  hops: {
    label: 'Hops',
    title: 'Hops to a root',
    neutral: true,
    steps: ['1', '2', '3', '4–5', '≥ 6'],
    stepOf: rising([2, 3, 4, 6]),
    format: (hops) => counted(hops, 'hop'),
  },
  quality: {
    label: 'Link quality',
    title: 'Delivery per attempt, %',
    steps: ['≥ 95', '85–95', '70–85', '50–70', '< 50'],
    stepOf: falling([0.95, 0.85, 0.7, 0.5]),
    format: formatRatio,
  },
};

/** The two troubled steps are drawn larger too, so that colour is not their only sign. */
export function emphasisOf(step: number): number {
  return Math.max(0, step - 2);
}

/** Links below this are dashed as well as coloured. */
export const WEAK_PDR = 0.7;
