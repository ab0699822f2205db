import type { Comparison, Estimate } from '../../../shared/model/comparison';
import { csvText } from '../../formats/table/csv-text';
import { formatValue } from './fields';

const ESTIMATE_COLUMNS = ['count', 'mean', 'half_width', 'low', 'high'];

function cellsOf(estimate: Estimate | null): (number | null | undefined)[] {
  return [estimate?.count, estimate?.mean, estimate?.halfWidth, estimate?.low, estimate?.high];
}

/** One row for each figure of each variant, in the units of the JSON. The varied fields come last. */
export function formatComparisonCsv(comparison: Comparison): string {
  const { variants } = comparison;
  const header = [
    ...['variant', 'project', 'figure'],
    ...ESTIMATE_COLUMNS,
    ...ESTIMATE_COLUMNS.map((column) => `difference_${column}`),
    'significant',
    ...Object.keys(variants[0]?.settings ?? {}).map(csvText),
  ];
  const rows = variants.flatMap(({ name, project, settings, figures, control }) =>
    [
      ...Object.entries(figures),
      ...Object.entries(control).map(([type, summary]) => [`control.${type}`, summary] as const),
    ].map(([id, summary]) => [
      ...[name, project, id].map(csvText),
      ...cellsOf(summary),
      ...cellsOf(summary.difference),
      summary.difference?.significant,
      ...Object.values(settings).map((value) =>
        typeof value === 'number' ? value : csvText(formatValue(value)),
      ),
    ]),
  );
  return [header, ...rows].map((cells) => `${cells.join()}\n`).join('');
}
