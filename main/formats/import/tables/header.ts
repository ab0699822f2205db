import { fileError } from '../../../../shared/input-error';
import { isComment, sampleRows, type Row } from '../../table/rows';
import { quoted } from '../../text';
import { bodyOf, guessTitles, HEADER_ADVICE } from './headerless';
import { columnsOf, keyColumns } from './headings';
import { isAddress, namesRoot } from './labels';
import { isNumeric } from './quantity';

/** How a table is separated, what its columns are called, and where its data begins. */
export interface Header {
  separator: string;
  titles: string[];
  /** Of the titles and their units; none if the titles were guessed. */
  lines: number[];
  firstDataLine: number;
}

const MOST_ROWS_ABOVE = 60;

/** Simulators and scripts put a comment mark before their header. */
function titlesIn(row: Row, separator: string): string[] {
  const [first = '', ...rest] = row.cells;
  if (!isComment(row) || (first === '#' && !separator.startsWith(' '))) return row.cells;
  const title = first.replace(/^[#/%-]+\s*/, '');
  return title === '' ? rest : [title, ...rest];
}

/** A title such as `Node x and y positions` names columns too, but the rows below do not bear it out. */
function scoreOf(titles: readonly string[], below: readonly Row[], separator: string): number {
  const { columns } = columnsOf(titles);
  const key = keyColumns(columns);
  if (!key) return 0;
  const fits = ({ cells }: Row): boolean =>
    key.pair.every(({ index }) =>
      key.kind === 'positions' ? isNumeric(cells[index]) : Boolean(cells[index]),
    );
  const fitting = below.filter(fits);
  const asWide = fitting.filter(({ cells }) => cells.length === titles.length).length;
  const known = Object.keys(columns).length / titles.filter((title) => title !== '').length;
  // Any sentence with `from` and `to` in it names two ends, so words need more backing than cells do.
  const backing = separator.startsWith(' ')
    ? asWide
    : fitting.filter(({ cells }) => cells.length <= titles.length).length;
  if (known <= 0.5 && backing <= below.length / 2) return 0;
  return known + Number(fitting.length > 0) + Number(asWide > 0);
}

const UNIT_CELL = /^[([]?([ckm]?m|ft|in|yd|%|dbm?|°|deg|v)[)\]]?$/i;

/** Data loggers put the units in a row of their own, below the titles. */
function withUnitsRow(header: Header, next: Row | undefined): Header {
  const units = next?.cells.map((cell) => UNIT_CELL.exec(cell)?.[1]) ?? [];
  if (!next || units.every((unit) => unit === undefined) || next.cells.some(isNumeric)) return header;
  if (next.cells.some((cell, i) => units[i] === undefined && !/^(|[([]?-?[)\]]?)$/.test(cell))) return header;
  const titles = header.titles.map((title, i) => (units[i] ? `${title} (${units[i]})` : title));
  return { ...header, titles, lines: [...header.lines, next.line], firstDataLine: next.line + 1 };
}

function writtenHeader(samples: Map<string, Row[]>): Header | null {
  let best: { header: Header; score: number } | null = null;
  for (const [separator, rows] of samples) {
    for (const [i, row] of rows.slice(0, MOST_ROWS_ABOVE).entries()) {
      const titles = titlesIn(row, separator);
      const score = scoreOf(titles, rows.slice(i + 1, i + 20), separator);
      if (score > (best?.score ?? 0)) {
        const header = { separator, titles, lines: [row.line], firstDataLine: row.line + 1 };
        best = { header: withUnitsRow(header, rows[i + 1]), score };
      }
      // A header further down than the data would be that of another table.
      if (best?.header.separator === separator && row.cells.filter(isNumeric).length > 1) break;
    }
  }
  return best?.header ?? null;
}

function guessedHeader(fileName: string, samples: Map<string, Row[]>): Header {
  // The right separator leaves the most cells that are values, and the fewest that are not.
  const clarity = (body: readonly Row[]): number =>
    body
      .flatMap(({ cells }) => cells)
      .reduce(
        (sum, cell) => sum + (isNumeric(cell) || isAddress(cell) ? 1 : /[;\t|]/.test(cell) ? -2 : -0.1),
        0,
      );
  const [best] = [...samples]
    .map(([separator, rows]) => ({ separator, rows, body: bodyOf(rows) }))
    .sort((p, q) => clarity(q.body) - clarity(p.body));
  const first = best?.body[0];
  if (!best || !first || best.body.length < best.rows.filter((row) => !isComment(row)).length / 3) {
    const known = 'a Meshwright project, a Cooja simulation, a K7 trace, or a table of positions or links';
    throw fileError(fileName, null, `is not ${known}`);
  }

  const { separator, rows, body } = best;
  const above = rows.find((row) => row.line === first.line - 1 && !isComment(row));
  if (above?.cells.length === first.cells.length) {
    const cause = `${quoted(above.cells.join(', '))} names neither positions nor links. Call the columns id, x and y, or from, to and pdr`;
    throw fileError(fileName, `line ${above.line}`, cause);
  }
  const titles = guessTitles(fileName, body);
  if (!titles) {
    const cause = `has no header, and its ${first.cells.length} columns do not look like positions or links. ${HEADER_ADVICE}`;
    throw fileError(fileName, null, cause);
  }
  if (titles.includes('x') && rows.some(({ cells }) => namesRoot(cells[titles.length] ?? ''))) {
    titles.push('role');
  }
  // A row that starts with a number is data, even a broken one; titles start with words.
  const start =
    rows.find((row) => row === first || (row.cells.length > 1 && isNumeric(row.cells[0]))) ?? first;
  return { separator, titles, lines: [], firstDataLine: start.line };
}

export function findHeader(fileName: string, text: string, separators: readonly string[]): Header {
  const samples = new Map(separators.map((separator) => [separator, sampleRows(fileName, text, separator)]));
  return writtenHeader(samples) ?? guessedHeader(fileName, samples);
}
