import {
  figureRows,
  formatDifference,
  formatMean,
  verdictOf,
  type Comparison,
  type FigureRow,
  type Summary,
} from '../../../shared/model/comparison';
import { counted } from '../../../shared/units';
import { table, type Column } from './table';

const WIDEST_LINE = 120;

const FIGURE_COLUMN: Column<FigureRow> = {
  title: 'Figure',
  cell: ({ title, isPart }) => (isPart ? `  ${title}` : title),
};

/** Each group of columns is one variant's. Those that do not fit beside the others go on in a table below. */
function tables(heading: string, groups: Column<FigureRow>[][], rows: FigureRow[]): string[][] {
  const linesOf = (page: Column<FigureRow>[]): string[] => table([FIGURE_COLUMN, ...page], rows);
  const pages: Column<FigureRow>[][] = [];
  for (const group of groups) {
    const last = pages.at(-1);
    if (last && linesOf([...last, ...group]).every((line) => line.length <= WIDEST_LINE)) last.push(...group);
    else pages.push([...group]);
  }
  return pages.map((page, i) => (i === 0 ? [heading, ...linesOf(page)] : linesOf(page)));
}

export function comparisonText(comparison: Comparison): string[][] {
  const { seeds, durationS, confidence, variants, notes } = comparison;
  const rows = figureRows(comparison);
  const ofSeeds = (count = 0): string =>
    count > 0 && count < seeds.length ? ` (${counted(count, 'seed')})` : '';
  const cell = (i: number, text: (row: FigureRow, summary: Summary) => string) => (row: FigureRow) =>
    row.summaries[i] ? text(row, row.summaries[i]) : '';

  const means = variants.map(({ name }, i) => [
    { title: name, figure: true, cell: cell(i, (row, each) => formatMean(row, each) + ofSeeds(each.count)) },
  ]);
  const differences = variants.map(({ name }, i) => [
    {
      title: name,
      figure: true,
      cell: cell(i, (row, each) =>
        verdictOf(row, each) === 'same' ? '0' : formatDifference(row, each) + ofSeeds(each.difference?.count),
      ),
    },
    { title: '', cell: cell(i, (row, each) => verdictOf(row, each) ?? '') },
  ]);

  const several = seeds.length > 1;
  const which = several ? `seeds ${seeds[0]} to ${seeds.at(-1)}` : `seed ${seeds[0]}`;
  const interval = several
    ? `Means ± half the ${confidence * 100} % confidence interval:`
    : 'One seed gives no interval, so any difference may be chance:';
  return [
    [`Ran ${counted(variants.length, 'variant')} for ${durationS} s with ${which}.`],
    ...tables(interval, means, rows),
    ...tables(`Differences from ${variants[0]?.name}, seed by seed:`, differences.slice(1), rows),
    notes.map((note) => `Note: ${note}`),
  ];
}
