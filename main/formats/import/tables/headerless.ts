import { fileError } from '../../../../shared/input-error';
import { isComment, type Row } from '../../table/rows';
import { isAddress, keyOf, namesRoot, numberIn } from './labels';
import { isNumeric, quantityOf } from './quantity';

/** What the columns of a table with no header are, judged by their values. */

export const HEADER_ADVICE = 'Add a header row such as "id,x,y" or "from,to,pdr"';

type Cells = readonly string[];

function valuesOf(cells: Cells): number[] {
  return cells.map((cell) => {
    const readings = quantityOf(cell)?.readings;
    return readings?.['.'] ?? readings?.[','] ?? NaN;
  });
}

const allNumeric = (cells: Cells): boolean => cells.every(isNumeric);
const allText = (cells: Cells): boolean => !cells.some(isNumeric);
const areLabels = (cells: Cells): boolean =>
  cells.every((cell) => numberIn(cell) !== null || isAddress(cell) || !isNumeric(cell));
const areUnique = (cells: Cells): boolean => new Set(cells.map(keyOf)).size === cells.length;
const within = (cells: Cells, least: number, most: number): boolean =>
  valuesOf(cells).every((value) => value >= least && value <= most);

/** Rows of links name the same nodes again, and never the same one twice in a row. */
function couldBeEnds(first: Cells, second: Cells): boolean {
  if (!areLabels(first) || !areLabels(second)) return false;
  const [near, far] = [first.map(keyOf), second.map(keyOf)];
  return near.every((key, i) => key !== far[i]) && new Set([...near, ...far]).size <= near.length + 1;
}

function qualityTitle(cells: Cells): string | null {
  if (within(cells, -120, -10)) return 'rssi';
  return within(cells, 0, 100) ? 'pdr' : null;
}

function asLinks([first = [], second = [], ...rest]: Cells[]): string[] | null {
  const titles = rest.map(qualityTitle);
  if (!couldBeEnds(first, second) || titles.includes(null) || new Set(titles).size < titles.length) {
    return null;
  }
  // Any two words could be ends; with no figure beside them, only numbers and addresses are believed.
  if (rest.length === 0 && ![...first, ...second].every((cell) => isNumeric(cell) || isAddress(cell))) {
    return null;
  }
  return ['from', 'to', ...titles.filter((title) => title !== null)];
}

function asPositions(columns: Cells[]): string[] | null {
  const [first = [], second = []] = columns;
  // Counting numbers beside one other column are readings, or positions that have lost an axis.
  const counts = valuesOf(first).every((value, i, [start = 0]) => value === start + i);
  if (columns.length === 2 && counts) return null;
  if (!areLabels(first) || columns.length === 2) {
    return columns.length <= 3 && columns.every(allNumeric) ? ['x', 'y', 'z'].slice(0, columns.length) : null;
  }
  const before = allText(second) ? ['id', 'name'] : ['id'];
  const last = columns.at(-1) ?? [];
  const after = allText(last) ? [last.some(namesRoot) ? 'role' : 'name'] : [];
  const axes = columns.slice(before.length, columns.length - after.length);
  if (axes.length < 2 || axes.length > 3 || !axes.every(allNumeric)) return null;
  return [...before, ...['x', 'y', 'z'].slice(0, axes.length), ...after];
}

export function readsAsLinks(rows: readonly Cells[]): boolean {
  return asLinks((rows[0] ?? []).map((_, i) => rows.map((cells) => cells[i] ?? ''))) !== null;
}

/** The rows that look like data: those as wide as most rows that hold a number. */
export function bodyOf(sample: readonly Row[]): Row[] {
  const rows = sample.filter(
    (row) =>
      !isComment(row) && row.cells.length > 1 && row.cells.some((cell) => isNumeric(cell) || isAddress(cell)),
  );
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width] = [...counts].sort((p, q) => q[1] - p[1])[0] ?? [];
  return rows.filter(({ cells }) => cells.length === width);
}

/** Titles for the columns; null if the rows are neither positions nor links. */
export function guessTitles(fileName: string, body: readonly Row[]): string[] | null {
  // A bad cell must not change the verdict: it is reported later, with its line.
  const shapeOf = ({ cells }: Row): string => cells.slice(1).map(isNumeric).join();
  const usual = body.map(shapeOf).sort()[body.length >> 1];
  const rows = body.filter((row) => shapeOf(row) === usual);
  const columns = (rows[0]?.cells ?? []).map((_, i) => rows.map(({ cells }) => cells[i] ?? ''));
  if (rows.length < 2 || columns.length > 6) return null;

  const [links, positions] = [asLinks(columns), asPositions(columns)];
  if (!links || !positions) return links ?? positions;
  const [first = [], , third] = columns;
  const ratios = third && within(third, 0, 1) && valuesOf(third).some((value) => value % 1 !== 0);
  if (!third || ratios === true || !areUnique(first)) return links;
  const readings = `${positions.join(', ')} or ${links.join(', ')}`;
  throw fileError(fileName, null, `has no header, and its columns could be ${readings}. ${HEADER_ADVICE}`);
}
