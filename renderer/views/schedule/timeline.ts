import type { Cell, Plan } from '../../../shared/model/plan';

/** Cells, planned or observed, arranged in the rows of the timeline. */

export type RowsBy = 'channel' | 'node';

/** A channel offset or a node. Null stands for every node. */
export type RowId = number | string | null;

export interface PlacedCell {
  slot: number;
  channel: number;
  from: RowId;
  to: RowId;
}

export interface Block<C extends PlacedCell> {
  cell: C;
  row: number;
  retry: boolean;
  /** In a node's row: the node listens here, and does not send. */
  listening: boolean;
  /** Cells that reuse a slot and channel split the row between them. */
  lane: number;
  lanes: number;
}

export interface Timeline<C extends PlacedCell> {
  rowsBy: RowsBy;
  /** Each row's channel offset or node, and its blocks in order of slot and lane. */
  rows: { id: RowId; blocks: Block<C>[] }[];
}

export function isRetry(cells: Cell[], index: number): boolean {
  const [before, cell] = [cells[index - 1], cells[index]];
  if (!before || !cell) return false;
  return before.flow === cell.flow && before.repetition === cell.repetition && before.from === cell.from;
}

/** Node rows come in the given order, and only for nodes that have a cell. */
export function timelineOf<C extends PlacedCell>(
  { cells, channels }: { cells: C[]; channels: number },
  rowsBy: RowsBy,
  nodeOrder: RowId[],
  retries: (cells: C[], index: number) => boolean = () => false,
): Timeline<C> {
  const busy = new Set(cells.flatMap(({ from, to }) => [from, to]));
  const ids: RowId[] =
    rowsBy === 'channel'
      ? [...new Set([...Array(channels).keys(), ...cells.map(({ channel }) => channel)])].sort(
          (p, q) => p - q,
        )
      : [...new Set([...nodeOrder.filter((id) => busy.has(id)), ...busy])];
  const rows = ids.map((id) => ({ id, blocks: [] as Block<C>[] }));
  const rowOf = new Map(ids.map((id, row) => [id, row]));

  cells.forEach((cell, i) => {
    (rowsBy === 'channel' ? [cell.channel] : [...new Set([cell.from, cell.to])]).forEach((id, end) => {
      const row = rowOf.get(id) ?? -1;
      rows[row]?.blocks.push({
        cell,
        row,
        retry: retries(cells, i),
        listening: end === 1,
        lane: 0,
        lanes: 1,
      });
    });
  });
  for (const { blocks } of rows) {
    const lanesInSlot = new Map<number, number>();
    for (const block of blocks.sort((p, q) => p.cell.slot - q.cell.slot)) {
      block.lane = lanesInSlot.get(block.cell.slot) ?? 0;
      lanesInSlot.set(block.cell.slot, block.lane + 1);
    }
    for (const block of blocks) block.lanes = lanesInSlot.get(block.cell.slot) ?? 1;
  }
  return { rowsBy, rows };
}

/** A selection that has no cell dims nothing. */
export function litAmong<C>(cells: C[], isSelected: (cell: C) => boolean): (cell: C) => boolean {
  return cells.some(isSelected) ? isSelected : () => true;
}

/** Both arguments count in slots and rows from the top left corner, with fractions. */
export function blockAt<C extends PlacedCell>(
  { rows }: Timeline<C>,
  slot: number,
  row: number,
): Block<C> | undefined {
  return rows[Math.floor(row)]?.blocks.find(
    ({ cell, lane, lanes }) => cell.slot === Math.floor(slot) && lane === Math.floor((row % 1) * lanes),
  );
}

/** Where an arrow key leads: along the row, or to the nearest block of the next row that has any. */
export function neighbour<C extends PlacedCell>(
  { rows }: Timeline<C>,
  from: Block<C>,
  across: number,
  down: number,
): Block<C> {
  const own = rows[from.row]?.blocks ?? [];
  if (down === 0) return own[own.indexOf(from) + across] ?? from;
  const distance = ({ cell }: Block<C>): number => Math.abs(cell.slot - from.cell.slot);
  for (let row = from.row + down; row >= 0 && row < rows.length; row += down) {
    const nearest = rows[row]?.blocks.toSorted((p, q) => distance(p) - distance(q))[0];
    if (nearest) return nearest;
  }
  return from;
}

export function slotAt(timeS: number, { slotMs, slotframe }: Plan): number {
  return Math.floor((timeS * 1000) / slotMs + 1e-6) % slotframe;
}
