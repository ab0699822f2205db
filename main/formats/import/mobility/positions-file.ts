import { fileError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import { quoted } from '../../text';
import { readsAsLinks } from '../tables/headerless';

/** The file of Cooja's Mobility plugin: lines of `mote time x y`, in seconds and metres. */

export interface Position {
  /** Its place in the simulation's list of motes, from 0. It is not the mote's id. */
  mote: number;
  atS: number;
  x: number;
  y: number;
}

export interface Movements {
  fileName: string;
  /** In the file's order. */
  positions: Position[];
  /** Cooja reads no further than y either. */
  hasMoreColumns: boolean;
}

interface Line {
  number: number;
  cells: string[];
  comment: boolean;
}

const COLUMNS = 4;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Enough for every node of the largest project to have come up twice. */
const SAMPLED_LINES = 2 * LIMITS.nodes;

/** Cooja takes single spaces. A file that has been through a spreadsheet has tabs, semicolons or commas. */
function cellsOf(text: string): string[] {
  const plain = text.replaceAll('"', '').replaceAll('−', '-').trim();
  const separator = [';', '\t', '|'].find((mark) => plain.includes(mark));
  const words = plain.split(separator ?? /,?\s+/);
  const cells = (words.length > 1 ? words : plain.split(',')).map((cell) => cell.trim());
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

function* linesOf(text: string): Generator<Line> {
  let number = 0;
  for (const [line] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    number++;
    const [content = '', remark = ''] = line.split('#', 2);
    const cells = cellsOf(content);
    if (cells.length > 0) yield { number, cells, comment: false };
    else if (remark !== '') yield { number, cells: cellsOf(remark), comment: true };
  }
}

function valueOf(cell = ''): number {
  return cell.length < 100 && NUMBER.test(cell) ? Number(cell.replace(',', '.')) : NaN;
}

function isHeader({ cells }: Line): boolean {
  return /^\S+ (t|time\S*)( [([]\w+[)\]])? x\b/i.test(cells.slice(0, 6).join(' '));
}

/** Tables of positions and of links can have four numbers a row too, but name no node again at a later time. */
export function looksLikeMovements(fileName: string, text: string): boolean {
  const rows: string[][] = [];
  let others = 0;
  for (const line of linesOf(text)) {
    if (line.number > SAMPLED_LINES) break;
    if (rows.length === 0 && isHeader(line)) {
      if (line.comment) return true;
    } else if (!line.comment) {
      const values = line.cells.map(valueOf);
      if (values.length === COLUMNS && !values.includes(NaN)) rows.push(line.cells);
      else if (rows.length === 0 && values.every(Number.isNaN)) return false;
      else others++;
    }
  }
  if (rows.length < 2 || others > rows.length || readsAsLinks(rows)) return false;

  const latestS = new Map<number, number>();
  const inOrder = rows.every(([mote, time]) => {
    const beforeS = latestS.get(valueOf(mote)) ?? 0;
    latestS.set(valueOf(mote), valueOf(time));
    return Number.isInteger(valueOf(mote)) && valueOf(time) >= beforeS;
  });
  const repeats = latestS.size < rows.length;
  if (repeats && /\.dat(\.gz)?$/i.test(fileName)) return true;
  const [mote, startS] = (rows[0] ?? []).map(valueOf);
  const still = mote === 0 && [...latestS.values()].every((atS) => atS === 0);
  return inOrder && startS === 0 && (repeats || still);
}

function positionOf(fileName: string, { number, cells }: Line): Position {
  const refuse = (cause: string): never => {
    throw fileError(fileName, `line ${number}`, cause);
  };
  if (cells.length < COLUMNS) refuse(`needs a mote, a time, x and y, not ${quoted(cells.join(' '))}`);
  const read = (column: number, name: string, least: number, most: number): number => {
    const value = valueOf(cells[column]);
    if (value >= least && value <= most) return value + 0;
    return refuse(`${name} must be a number from ${least} to ${most}, not ${quoted(cells[column] ?? '')}`);
  };
  const mote = read(0, 'the mote', 0, 65_533);
  if (!Number.isInteger(mote)) refuse(`the mote must be a whole number, not ${mote}`);
  return {
    mote,
    atS: read(1, 'the time in seconds', 0, LIMITS.simulatedS),
    x: read(2, 'x', -LIMITS.coordinateM, LIMITS.coordinateM),
    y: read(3, 'y', -LIMITS.coordinateM, LIMITS.coordinateM),
  };
}

export function readMovements(fileName: string, text: string): Movements {
  const movements: Movements = { fileName, positions: [], hasMoreColumns: false };
  for (const line of linesOf(text)) {
    if (line.comment || (movements.positions.length === 0 && isHeader(line))) continue;
    movements.positions.push(positionOf(fileName, line));
    movements.hasMoreColumns ||= line.cells.length > COLUMNS;
  }
  if (movements.positions.length > 0) return movements;
  throw fileError(fileName, null, 'lists no movements; each needs a line of mote, time, x and y');
}
