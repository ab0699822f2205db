import type { Rehearsal, RehearsedFigures } from '../../../shared/model/change';
import { formatCount, formatDays, formatMs, formatRatio } from '../../../shared/units';

interface Figure {
  title: string;
  format: (value: number | null) => string;
  moreIsBetter: boolean;
}

const FIGURES: [keyof RehearsedFigures, Figure][] = [
  ['deliveryRatio', { title: 'Delivery', format: formatRatio, moreIsBetter: true }],
  ['meanLatencyMs', { title: 'Mean latency', format: formatMs, moreIsBetter: false }],
  ['lifetimeDays', { title: 'Shortest battery life', format: formatDays, moreIsBetter: true }],
  [
    'controlMessages',
    {
      title: 'Control messages',
      format: (count) => formatCount(Math.round(count ?? 0)),
      moreIsBetter: false,
    },
  ],
];

const CHANCE = 0.01;

export interface RehearsalRow {
  title: string;
  before: string;
  after: string;
  /** Null if either run has no such figure. */
  verdict: 'better' | 'worse' | 'same' | null;
  /** Such as `+12 %`. */
  difference: string;
}

function differenceOf(name: keyof RehearsedFigures, before: number, after: number): string {
  const ofRatio = name === 'deliveryRatio';
  if (!ofRatio && before === 0) return '';
  const size = (100 * Math.abs(after - before)) / (ofRatio ? 1 : before);
  return `${after > before ? '+' : '−'}${Number(size.toPrecision(2))} ${ofRatio ? 'points' : '%'}`;
}

/** Figures that read the same, or differ by no more than chance, get no verdict either way. */
export function rehearsalRows(rehearsal: Rehearsal): RehearsalRow[] {
  return FIGURES.map(([name, { title, format, moreIsBetter }]) => {
    const [before, after] = [rehearsal.before[name], rehearsal.after[name]];
    const row = { title, before: format(before), after: format(after), difference: '' };
    if (before === null || after === null) return { ...row, verdict: null };
    if (row.before === row.after || Math.abs(after - before) < CHANCE * before) {
      return { ...row, verdict: 'same' };
    }
    const verdict = after > before === moreIsBetter ? 'better' : 'worse';
    return { ...row, verdict, difference: differenceOf(name, before, after) };
  });
}
