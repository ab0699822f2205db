import { CsvError, parse } from 'csv-parse/sync';
import { fileError } from '../../../shared/input-error';

/** Text cut into rows and cells. What they mean is for each reader to say. */

export interface Row {
  /** Where it begins in the file, from 1. */
  line: number;
  /** Trimmed, without the empty ones at the end. A blank row has none. */
  cells: string[];
}

/** Two spaces stand for columns lined up by eye, in which a name may hold a single space. */
const SEPARATORS = ['\t', ';', ',', '|', ' ', '  '] as const;

const MOST_ROWS = 4_000_000;
const MOST_LINE_LENGTH = 100_000;

function trimmed(cells: string[]): string[] {
  const kept = cells.map((cell) => cell.trim());
  while (kept.at(-1) === '') kept.pop();
  return kept;
}

function splitAtSpaces(line: string, separator: string): string[] {
  // A unit in brackets belongs to the word before it, as in `x (m)`.
  const cell = separator === ' ' ? /"[^"]*"|\S+(?: [([][^\s\d]{1,9}[)\]]| %)?/g : /"[^"]*"|\S+(?: \S+)*/g;
  return (line.match(cell) ?? []).map((text) => text.replace(/^"(.*)"$/, '$1'));
}

/** Null if a quote is still open at the end of the text. */
function splitQuoted(text: string, delimiter: string): string[] | null {
  const options = { delimiter, record_delimiter: '\0', relax_quotes: true };
  // Trimming lets a space stand beside a quoted cell, but fails on text after the closing quote.
  for (const trim of [true, false]) {
    try {
      return parse(text, { ...options, trim })[0] ?? [];
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      if (error.code === 'CSV_QUOTE_NOT_CLOSED') return null;
    }
  }
  return text.split(delimiter);
}

/** A quoted cell may run over this many lines. Past that, the quote is taken as part of the text. */
const MOST_LINES_IN_A_ROW = 20;

/** Rows one at a time, so that a long trace is never held as cells. */
export function* rowsOf(fileName: string, text: string, separator: string): Generator<Row> {
  const endOfLine = (from: number): number => {
    const end = text.indexOf('\n', from);
    return end === -1 ? text.length : end;
  };
  const split = (start: number, firstEnd: number): { cells: string[]; end: number; lines: number } => {
    const first = text.slice(start, firstEnd);
    const plain = (cells: string[]): ReturnType<typeof split> => ({ cells, end: firstEnd, lines: 1 });
    if (separator.startsWith(' ')) return plain(splitAtSpaces(first, separator));
    if (!first.includes('"')) return plain(first.split(separator));
    for (let end = firstEnd, lines = 1; lines <= MOST_LINES_IN_A_ROW; end = endOfLine(end + 1), lines++) {
      const cells = splitQuoted(text.slice(start, end), separator);
      if (cells) return { cells, end, lines };
    }
    return plain(first.split(separator));
  };

  for (let start = 0, line = 1; start < text.length;) {
    if (line > MOST_ROWS) throw fileError(fileName, null, `has more than ${MOST_ROWS} lines`);
    const firstEnd = endOfLine(start);
    if (firstEnd - start > MOST_LINE_LENGTH) {
      throw fileError(fileName, `line ${line}`, `is longer than ${MOST_LINE_LENGTH} characters`);
    }
    const { cells, end, lines } = split(start, firstEnd);
    yield { line, cells: trimmed(cells) };
    start = end + 1;
    line += lines;
  }
}

/** The first rows, to judge a separator by. */
export function sampleRows(fileName: string, text: string, separator: string): Row[] {
  const rows: Row[] = [];
  for (const row of rowsOf(fileName, text, separator)) {
    if (row.cells.length > 0) rows.push(row);
    if (rows.length === 200 || row.line > 10_000) break;
  }
  return rows;
}

/** Takes Excel's `sep=;` line out of the text, leaving it blank so that line numbers hold. */
export function declaredSeparator(text: string): { text: string; separators: readonly string[] } {
  const [line, separator] = /^"?sep=([^\n])"?[,;\t ]*(?=\n)/i.exec(text) ?? [];
  if (line === undefined || separator === undefined) return { text, separators: SEPARATORS };
  return { text: text.slice(line.length), separators: [separator] };
}

/** What a spreadsheet leaves of a formula that failed, such as `#REF!`. */
export function isFormulaError(cell: string): boolean {
  return /^#([A-Z/0]+[!?]|N\/A|NV)$/.test(cell);
}

export function isComment({ cells: [first = ''] }: Row): boolean {
  return /^(#|\/\/|%|--|```)/.test(first) && !isFormulaError(first);
}
