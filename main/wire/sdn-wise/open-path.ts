import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { HEADER_BYTES, MAX_PACKET_BYTES, parseNode } from './header';
import { emitWindow, parseWindow, WINDOW_BYTES, type Window } from './window';

/** The slotframe size is one byte. */
export const MAX_SLOTFRAME = 251;
const UPLINK_BIT = 0x80;

/** Travels along `path` and leaves a rule in each direction at every node. */
export interface OpenPath {
  type: 'openpath';
  windows: Window[];
  path: number[];
}

export interface WireCell {
  channel: number;
  slot: number;
}

/** OpenPath with transmit cells (slicing paper, Figure 5). It has the same type code; the network decides. */
export interface OpenPathTsch {
  type: 'openpathtsch';
  windows: Window[];
  /** The flow runs against the path, from its last node to its first. */
  uplink: boolean;
  slotframe: number;
  path: number[];
  /** For each hop of the path, the same number of cells: the paper's NR. */
  cells: WireCell[][];
}

function parseWindows(reader: ByteReader): Window[] {
  return reader.list(reader.u8('window count'), parseWindow);
}

function emitWindows(writer: ByteWriter, windows: Window[]): void {
  writer.u8(windows.length);
  for (const window of windows) emitWindow(writer, window);
}

export function parseOpenPath(reader: ByteReader): OpenPath {
  const windows = parseWindows(reader);
  const path = reader.list(Math.ceil(reader.remaining / 2), () => parseNode(reader, 'path address'));
  return { type: 'openpath', windows, path };
}

export function emitOpenPath(writer: ByteWriter, body: OpenPath): void {
  emitWindows(writer, body.windows);
  for (const address of body.path) writer.u16(address);
}

function parseCell(reader: ByteReader): WireCell {
  reader.trace?.open('Cell');
  const cell = { channel: reader.u8('channel offset'), slot: reader.u8('timeslot') };
  reader.trace?.close(`slot ${cell.slot}, channel offset ${cell.channel}`);
  return cell;
}

export function parseOpenPathTsch(reader: ByteReader): OpenPathTsch {
  const windows = parseWindows(reader);
  const repetitions = reader.u8('repetition count');
  reader.trace?.show(String(repetitions & ~UPLINK_BIT));
  reader.trace?.bits('Uplink', repetitions >= UPLINK_BIT);
  const nodes = reader.u8('node count');
  if (nodes === 0) throw new WireError('the path is empty');
  const slotframe = reader.u8('slotframe size');
  const path = reader.list(nodes, () => parseNode(reader, 'path address'));
  const cells = path.slice(1).map((next, hop) => {
    reader.trace?.open('Hop');
    const hopCells = reader.list(repetitions & ~UPLINK_BIT, parseCell);
    reader.trace?.close(`between nodes ${path[hop] ?? 0} and ${next}`);
    return hopCells;
  });
  return { type: 'openpathtsch', windows, uplink: repetitions >= UPLINK_BIT, slotframe, path, cells };
}

export function emitOpenPathTsch(writer: ByteWriter, body: OpenPathTsch): void {
  const repetitions = body.cells[0]?.length ?? 0;
  if (body.cells.length !== body.path.length - 1 || body.cells.some((hop) => hop.length !== repetitions)) {
    throw new WireError('every hop of the path needs the same number of cells');
  }
  emitWindows(writer, body.windows);
  writer.u8(repetitions | (body.uplink ? UPLINK_BIT : 0));
  writer.u8(body.path.length).u8(body.slotframe);
  for (const address of body.path) writer.u16(address);
  for (const { channel, slot } of body.cells.flat()) writer.u8(channel).u8(slot);
}

/** How many cells per hop one packet holds; negative if not even the path fits. */
export function cellsPerHopThatFit(windows: number, hops: number): number {
  const fixedBytes = HEADER_BYTES + 4 + WINDOW_BYTES * windows + 2 * (hops + 1);
  return Math.floor((MAX_PACKET_BYTES - fixedBytes) / (2 * hops));
}
