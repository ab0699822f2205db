import type { ImportNotes } from '../../../../shared/api';
import { fileError, type InputError } from '../../../../shared/input-error';
import type { Row } from '../../table/rows';
import { quoted } from '../../text';
import type { Column, Columns } from './headings';
import { isBlank, quantityOf, type DecimalMark, type Quantity } from './quantity';

export interface Measure {
  value: number;
  /** The cell's own, or else its column's. */
  unit: string;
}

export interface TableContent {
  fileName: string;
  separator: string;
  columns: Columns;
  /** Only those that hold data. */
  rows: Row[];
  notes: ImportNotes;
}

const MARK_NAMES = { '.': 'point', ',': 'comma' };

/** The data rows of a table, with numbers read in the light of all the others. */
export class Table {
  readonly columns: Columns;
  readonly rows: Row[];
  readonly notes: ImportNotes;
  private marks: Set<DecimalMark> | undefined;
  private markNoted = false;

  constructor(private readonly content: TableContent) {
    this.columns = content.columns;
    this.rows = content.rows;
    this.notes = content.notes;
  }

  text(row: Row, column: Column | undefined): string {
    return (column && row.cells[column.index]) ?? '';
  }

  error(row: Row, cause: string): InputError {
    return fileError(this.content.fileName, `line ${row.line}`, cause);
  }

  cellError(row: Row, column: Column, fault: string): InputError {
    const text = this.text(row, column);
    return this.error(row, `${column.title} is ${text === '' ? 'empty' : quoted(text)}; ${fault}`);
  }

  /** The decimal marks of the numbers that can be read in one way only. */
  private provenMarks(): Set<DecimalMark> {
    const { x, y, z, latitude, longitude, pdr, pdrBack, rssi, battery } = this.columns;
    const marks = new Set<DecimalMark>();
    for (const column of [x, y, z, latitude, longitude, pdr, pdrBack, rssi, battery]) {
      for (const row of column ? this.rows : []) {
        const readings = quantityOf(this.text(row, column))?.readings;
        if (readings && readings['.'] === undefined) marks.add(',');
        if (readings && readings[','] === undefined) marks.add('.');
      }
    }
    return marks;
  }

  /** Whether `1,234` is about one or about a thousand. */
  private settle(row: Row, column: Column, { readings }: Quantity): number | undefined {
    const text = this.text(row, column);
    const written = text.includes(',') ? ',' : '.';
    this.marks ??= this.provenMarks();
    const [proven] = this.marks;
    // Semicolons are what a spreadsheet turns to where the comma is the decimal mark.
    const likely = written === '.' || this.content.separator === ';' ? written : undefined;
    const mark = this.marks.size > 1 ? undefined : (proven ?? likely);
    if (mark === undefined) {
      const choices = [readings['.'], readings[',']].join(' or ');
      throw this.cellError(row, column, `that could be ${choices}. Write it as one of those`);
    }
    const obvious = mark === written && (proven !== undefined || /[, ]/.test(this.content.separator));
    if (!obvious && !this.markNoted) {
      this.markNoted = true;
      const example = `${quoted(text)} on line ${row.line} is ${String(readings[mark])}`;
      this.notes.assumed.push(`The ${MARK_NAMES[mark]} is the decimal mark, so ${example}.`);
    }
    return readings[mark];
  }

  /** Null for a blank cell. In a column that never reaches a thousand, a lone mark is always the decimal one. */
  measure(row: Row, column: Column | undefined, size: 'small' | 'any'): Measure | null {
    const text = this.text(row, column);
    if (!column || isBlank(text)) return null;
    const quantity = quantityOf(text);
    const [first, second = first] = Object.values(quantity?.readings ?? {});
    if (!quantity || first === undefined || second === undefined) {
      throw this.cellError(row, column, 'it must be a number');
    }
    const nearerZero = Math.abs(first) < Math.abs(second) ? first : second;
    const value = first === second || size === 'small' ? nearerZero : this.settle(row, column, quantity);
    return { value: value ?? nearerZero, unit: quantity.unit || column.unit };
  }
}
