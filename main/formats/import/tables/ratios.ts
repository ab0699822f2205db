import { rounded } from '../../../../shared/rounded';
import { quoted } from '../../text';
import type { Column } from './headings';
import { quantityOf } from './quantity';
import type { Table } from './table';

/** A column of shares, one for each row, as ratios from 0 to 1. People write them as percentages just as often. */
export function ratiosIn(
  table: Table,
  column: Column | undefined,
  rows = table.rows,
): (number | undefined)[] {
  if (!column) return [];
  const cells = rows.map((row) => {
    const value = table.measure(row, column, 'small')?.value;
    const unit = value === undefined ? '' : quantityOf(table.text(row, column))?.unit;
    if (unit !== '' && unit !== '%') throw table.cellError(row, column, 'it must be a ratio or a percentage');
    return { row, value, marked: unit === '%' };
  });
  const bare = cells.flatMap(({ value, marked }) => (value && !marked ? [value] : []));
  const aboveOne = bare.filter((value) => value > 1).length;
  const titled = column.unit === '%';
  const percent = titled ? aboveOne > 0 : aboveOne > 0 && aboveOne >= bare.length / 2;
  if (percent && !titled) table.notes.assumed.push(`Column ${quoted(column.title)} holds percentages.`);
  if (titled && !percent && bare.length > 0) {
    table.notes.assumed.push(`Column ${quoted(column.title)} holds ratios, as no value is above 1.`);
  }

  return cells.map(({ row, value, marked }) => {
    if (value === undefined) return undefined;
    if (percent && !titled && !marked && value > 0 && value < 1) {
      throw table.cellError(
        row,
        column,
        'other rows hold percentages. Add % to the title, or use ratios throughout',
      );
    }
    const ratio = marked || percent ? value / 100 : value;
    if (ratio >= 0 && ratio <= 1) return rounded(ratio, 6);
    throw table.cellError(
      row,
      column,
      marked || percent ? 'it must be from 0 to 100 %' : 'it must be a ratio from 0 to 1, or end in %',
    );
  });
}
