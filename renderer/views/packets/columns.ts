import { BROADCAST_ADDRESS, FRAME_KINDS } from '../../../shared/model/packets';
import type { Address, FrameKind, PacketRow } from '../../../shared/model/packets';

/** The columns of the list, and how their values read. */

export const ROW_PX = 22;

export type NameOf = (address: Address) => string;

export interface Column {
  id: 'number' | 'time' | 'channel' | 'rssi' | 'from' | 'to' | 'kind' | 'length';
  title: string;
  tip: string;
  numeric: boolean;
  text: (row: PacketRow, nameOf: NameOf) => string;
}

/** The end of a long address tells nodes apart, and a filter takes it as it stands. */
export function shortened(address: Address): string {
  if (address === BROADCAST_ADDRESS) return 'Broadcast';
  return address.startsWith('0x') ? address : `…${address.slice(-'00:00:00:00'.length)}`;
}

const SHORT_KINDS: Partial<Record<FrameKind, string>> = { ack: 'Ack', eb: 'EB', command: 'Command' };

/** Every frame of an SDN-WISE network would begin with the same word. */
export function kindTitle(kind: FrameKind): string {
  return SHORT_KINDS[kind] ?? FRAME_KINDS[kind].replace('SDN-WISE ', '');
}

const figure = (id: Column['id'], title: string, tip: string, text: Column['text']): Column => {
  return { id, title, tip, numeric: true, text };
};
const words = (...column: Parameters<typeof figure>): Column => ({ ...figure(...column), numeric: false });

const COLUMNS: Column[] = [
  figure('number', 'No.', 'The number of the frame', (row) => String(row.number)),
  figure('time', 'Time (s)', 'Since the first frame', (row) => row.timeS.toFixed(6)),
  figure('channel', 'Ch.', 'Channel', (row) => String(row.channel ?? '')),
  figure('rssi', 'dBm', 'Signal strength at the sniffer', (row) => row.rssi?.toFixed(0) ?? ''),
  words('from', 'From', 'The sender of this hop', (row, nameOf) => (row.source ? nameOf(row.source) : '')),
  words('to', 'To', 'The receiver of this hop', (row, nameOf) =>
    row.destination ? nameOf(row.destination) : '',
  ),
  words('kind', 'Kind', 'The innermost message', (row) => kindTitle(row.kind)),
  figure('length', 'Bytes', 'Length, without the checksum', (row) => String(row.lengthBytes)),
];

/** The longest value that each column has had, in characters. */
export type Extents = Partial<Record<Column['id'], number>>;

const CHARACTER_PX = 8;
const PADDING_PX = 18;
const LEAST_WORD_CHARACTERS = 6;
const MOST_CHARACTERS = 17;
const LEAST_SUMMARY_PX = 220;
const LEAST_NAME_PX = 106;
const FIRST_TO_GO: Column['id'][] = ['length', 'rssi', 'channel'];

/** Columns only ever widen, so that scrolling does not shake them. The same object comes back if none did. */
export function widened(extents: Extents, rows: PacketRow[], nameOf: NameOf): Extents {
  let wider = extents;
  for (const { id, text } of COLUMNS) {
    const longest = Math.max(0, ...rows.map((row) => text(row, nameOf).length));
    if (longest > (extents[id] ?? 0)) wider = { ...wider, [id]: longest };
  }
  return wider;
}

/** Leaves out what the source has never filled, and makes room for the summary: from long names first. */
export function columnsFor(extents: Extents, widthPx: number): (Column & { widthPx: number })[] {
  let columns = COLUMNS.filter(({ id }) => extents[id] ?? !FIRST_TO_GO.includes(id)).map((column) => {
    const least = column.numeric ? column.title.length : LEAST_WORD_CHARACTERS;
    const characters = Math.min(MOST_CHARACTERS, Math.max(least, extents[column.id] ?? 0));
    return { ...column, widthPx: characters * CHARACTER_PX + PADDING_PX };
  });
  const excessPx = (): number =>
    columns.reduce((sum, column) => sum + column.widthPx, LEAST_SUMMARY_PX) - widthPx;
  const names = columns.filter(
    (column) => ['from', 'to'].includes(column.id) && column.widthPx > LEAST_NAME_PX,
  );
  const cutPx = Math.max(0, Math.ceil(excessPx() / names.length));
  for (const column of names) column.widthPx = Math.max(LEAST_NAME_PX, column.widthPx - cutPx);
  for (const id of FIRST_TO_GO) if (excessPx() > 0) columns = columns.filter((column) => column.id !== id);
  return columns;
}
