import { fileError, type InputError } from '../../../shared/input-error';
import { quoted } from '../text';
import { declaredSeparator, isComment, rowsOf, sampleRows, type Row } from './rows';

/** Tables that a program wrote, with fixed column names, which may since have been through a spreadsheet. */

export class NamedRow {
  constructor(
    private readonly fileName: string,
    private readonly columns: readonly string[],
    private readonly row: Row,
  ) {}

  get line(): number {
    return this.row.line;
  }

  text(column: string): string {
    return this.row.cells[this.columns.indexOf(column)] ?? '';
  }

  error(column: string, wanted: string): InputError {
    const text = this.text(column);
    const cause = text === '' ? `is empty; it must be ${wanted}` : `must be ${wanted}, not ${quoted(text)}`;
    return fileError(this.fileName, `line ${this.line}`, `${column} ${cause}`);
  }

  /** Null if the cell is empty, or spells an empty value as Python does. */
  optionalNumber(column: string): number | null {
    const text = this.text(column);
    if (/^(|nan|none|null|n\/?a)$/i.test(text)) return null;
    const value = Number(text.replace(',', '.').replace('−', '-'));
    if (!Number.isFinite(value)) throw this.error(column, 'a number');
    return value;
  }

  integer(column: string, least: number, most: number): number {
    const value = this.optionalNumber(column);
    if (value !== null && Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.error(column, `a whole number from ${least} to ${most}`);
  }
}

function namesIn({ cells }: Row): string[] {
  return cells.map((cell) => cell.toLowerCase().replace(/[\s-]+/g, '_'));
}

function* rowsBelow(fileName: string, header: Row, rows: Iterable<Row>): Generator<NamedRow> {
  const columns = namesIn(header);
  for (const row of rows) {
    if (row.line <= header.line || row.cells.length === 0 || isComment(row)) continue;
    if (row.cells[0] === header.cells[0] && namesIn(row).join() === columns.join()) continue;
    if (row.cells.length > columns.length) {
      const cause = `has ${row.cells.length} values, but the header has ${columns.length}`;
      throw fileError(fileName, `line ${row.line}`, cause);
    }
    yield new NamedRow(fileName, columns, row);
  }
}

/** The rows below a header that has all these columns, in any order; null if there is none. Each pass reads them afresh. */
export function namedRows(
  fileName: string,
  wholeText: string,
  required: readonly string[],
): Iterable<NamedRow> | null {
  const { text, separators } = declaredSeparator(wholeText);
  for (const separator of separators) {
    const header = sampleRows(fileName, text, separator).find((row) => {
      const names = namesIn(row);
      return required.every((name) => names.includes(name));
    });
    if (!header) continue;
    return { [Symbol.iterator]: () => rowsBelow(fileName, header, rowsOf(fileName, text, separator)) };
  }
  return null;
}
