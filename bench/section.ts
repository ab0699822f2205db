import { table, type Column } from '../main/hosts/cli/table';

export const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function percent(ratio: number): string {
  return `${(100 * ratio).toFixed(1)} %`;
}

/** Prints rows of text under their titles. All columns but the first hold figures. */
export function printSection(heading: string, titles: readonly string[], rows: string[][]): void {
  const columns = titles.map((title, i): Column<string[]> => ({
    title,
    cell: (row) => row[i] ?? '',
    figure: i > 0,
  }));
  console.log(['', heading, '', ...table(columns, rows)].join('\n'));
}
