import { fileError } from '../../../../shared/input-error';
import { listed } from '../../../../shared/units';
import { isComment, type Row } from '../../table/rows';
import { quoted } from '../../text';
import type { Header } from './header';
import { columnsOf, keyColumns, type Column, type Columns, type TableKind } from './headings';
import { isNumeric } from './quantity';

/** Tells a table's data from the titles, comments, totals and notes around it. */

export interface Shape {
  header: Header;
  columns: Columns;
  kind: TableKind;
  pair: [Column, Column];
}

const TOTAL =
  /^((grand |sub)?totals?|sum|average|avg|mean|median|min|max|count|summe|gesamt|mittelwert|somme|moyenne|suma|promedio|totale|totaal|итого|合计|合計)( \(.*\))?:?$/i;

function firstCell({ cells }: Row): string {
  return cells.find((cell) => cell !== '') ?? '';
}

/** Blank, or a line drawn with dashes. */
function isRule({ cells }: Row): boolean {
  return cells.every((cell) => /^[-=_+:]*$/.test(cell));
}

function figuresIn({ cells }: Row, { kind, pair, columns }: Shape): number {
  const measured = kind === 'positions' ? pair : [columns.pdr, columns.rssi];
  return measured.filter((column) => column && isNumeric(cells[column.index])).length;
}

function isComplete(row: Row, shape: Shape): boolean {
  if (shape.kind === 'positions') return figuresIn(row, shape) === 2;
  const ends = shape.pair.map(({ index }) => row.cells[index] ?? '');
  if (ends.includes('')) return false;
  if (shape.columns.pdr ?? shape.columns.rssi) return figuresIn(row, shape) > 0;
  return row.cells.length <= shape.header.titles.length && !ends.some((end) => /:(\s|$)/.test(end));
}

/** Without a comment at its end. Values past the last column usually mean that the others have slipped. */
function fitted(fileName: string, row: Row, { header }: Shape): Row {
  const width = header.titles.length;
  const extra = row.cells.slice(width);
  const [next] = extra;
  if (next === undefined) return row;
  if (next === '' || /^(#|\/\/)/.test(next)) return { ...row, cells: row.cells.slice(0, width) };
  const fix = header.separator.startsWith(' ')
    ? 'Put quotes around a name with spaces in it'
    : `Put quotes around a value with ${quoted(header.separator)} in it, or give every column a title`;
  throw fileError(
    fileName,
    `line ${row.line}`,
    `has ${row.cells.length} values for ${width} columns. ${fix}`,
  );
}

function asideNotes(asides: readonly Row[]): string[] {
  const shown = asides.slice(0, 5).map(({ line, cells }) => `${line} (${quoted(cells.join(' ').trim())})`);
  const lines = listed([...shown, ...asides.slice(5).map(({ line }) => String(line))]);
  return asides.length > 0 ? [`Not data: ${asides.length > 1 ? 'lines' : 'line'} ${lines}.`] : [];
}

/** Every row that is not a rule or a header is either data or named in the notes. */
export function dataRows(
  fileName: string,
  all: readonly Row[],
  shape: Shape,
): { rows: Row[]; leftOut: string[] } {
  const { header } = shape;
  const titles = header.titles.join().toLowerCase();
  const filled = all.filter(
    (row) => !header.lines.includes(row.line) && !isRule(row) && row.cells.join().toLowerCase() !== titles,
  );
  const below = filled.filter((row) => row.line >= header.firstDataLine);
  // Ids may be written `#1`, `#2`. Only where no other row is data are such rows not comments.
  const commentsAreData = below.every((row) => isComment(row) || !isComplete(row, shape));
  const candidates = below.filter(
    (row) => !TOTAL.test(firstCell(row)) && (!isComment(row) || (commentsAreData && isComplete(row, shape))),
  );
  const lastLine = candidates.findLast((row) => isComplete(row, shape))?.line ?? Infinity;
  const gapLine = all.find((row) => row.line > lastLine && row.cells.length === 0)?.line ?? Infinity;
  const numbered = candidates.filter((row) => isNumeric(firstCell(row))).length > candidates.length / 2;

  const rows = candidates.filter((row) => {
    if (isNumeric(firstCell(row)) && (row.line < gapLine || figuresIn(row, shape) > 0)) return true;
    if (
      !row.cells.some(isNumeric) &&
      keyColumns(columnsOf(row.cells).columns) &&
      !header.separator.startsWith(' ')
    ) {
      throw fileError(
        fileName,
        `line ${row.line}`,
        'a second table begins here; save each in a file of its own',
      );
    }
    if (row.line > lastLine) {
      return row.line < gapLine && figuresIn(row, shape) > 0 && !firstCell(row).endsWith(':');
    }
    // Among numbered nodes, words with nothing beside them are a heading.
    const alone = header.separator === ' ' || row.cells.filter((cell) => cell !== '').length === 1;
    return !(numbered && alone) || isComplete(row, shape) || figuresIn(row, shape) > 0;
  });
  const kept = new Set(rows);
  const leftOut = asideNotes(filled.filter((row) => !kept.has(row)));
  const beside = rows
    .filter(({ cells }) => cells[header.titles.length] === '')
    .map(({ line }) => String(line));
  if (beside.length > 0) leftOut.push(`Cells beside the table, on line ${listed(beside)}.`);
  return { rows: rows.map((row) => fitted(fileName, row, shape)), leftOut };
}
