import type { Cell } from '../../../shared/model/plan';
import type { HeaderLayout } from './header';
import { LABEL_OFFSET } from './label';
import { cellsPerHopThatFit, type OpenPathTsch, type WireCell } from './open-path';
import { controllerPacket, DATA_TYPE, type Packet } from './packet';
import { packetEquals, type Window } from './window';

/**
 * A slice as OpenPathTSCH packets, and back.
 *
 * The format gives every hop the same number of cells; call the n-th cell of every hop a column. A repetition
 * takes as many columns as its worst hop has attempts, and a better hop names its last cell again. Columns
 * that one packet cannot hold go in further parts. Retries or parts add a second window that says so: it
 * compares nothing with nothing, which is always true.
 */

export interface Slice {
  label: number;
  /** Source first. */
  path: number[];
  slotframe: number;
  /** By repetition, then hop, then attempt. */
  repetitions: WireCell[][][];
}

export interface SliceLayout {
  attempts: number;
  part: number;
  parts: number;
}

const PLAIN: SliceLayout = { attempts: 1, part: 0, parts: 1 };

function layoutWindow({ attempts, part, parts }: SliceLayout): Window {
  return {
    left: { location: 'none', value: attempts },
    comparison: '==',
    right: { location: 'none', value: (part << 8) | parts },
    sizeBytes: 1,
  };
}

export function layoutOf({ windows }: OpenPathTsch): SliceLayout {
  const window = windows.find(({ left, right }) => left.location === 'none' && right.location === 'none');
  if (!window) return PLAIN;
  const { left, right } = window;
  return { attempts: Math.max(1, left.value), part: right.value >> 8, parts: right.value & 0xff };
}

function labelWindow(label: number): Window {
  return packetEquals(LABEL_OFFSET, 2, label);
}

/** What a node's rule for a slice matches: the label, but in Data packets alone. */
export function sliceWindows(label: number, layout: HeaderLayout): Window[] {
  return [labelWindow(label), packetEquals(layout.type, 1, DATA_TYPE)];
}

export function labelOf({ windows }: OpenPathTsch): number | null {
  const window = windows.find(({ left }) => left.location === 'packet' && left.value === LABEL_OFFSET);
  return window?.sizeBytes === 2 ? window.right.value : null;
}

/** Whether a slice can be sent at all: each part has to hold the whole path and a column. */
export function sliceFits(hops: number, columns: number): boolean {
  return cellsPerHopThatFit(columns === 1 ? 1 : 2, hops) >= 1;
}

/** `cells` are one flow's, in a plan's order. */
export function sliceOfCells(label: number, cells: readonly Cell[], slotframe: number): Slice {
  const path = [...new Set(cells.flatMap(({ from, to }) => [from, to]))];
  const repetitions: WireCell[][][] = [];
  for (const { repetition, from, slot, channel } of cells) {
    const hops = (repetitions[repetition] ??= []);
    (hops[path.indexOf(from)] ??= []).push({ channel, slot });
  }
  return { label, path, slotframe, repetitions };
}

/** An uplink packet starts at the destination, so that the source is the last to learn of the slice. */
export function splitSlice({ label, path, slotframe, repetitions }: Slice, uplink: boolean): OpenPathTsch[] {
  const attempts = Math.max(...repetitions.flat().map((cells) => cells.length));
  const rows = path.slice(1).map((_, hop) =>
    repetitions.flatMap((hops) => {
      const cells = hops[hop] ?? [];
      return [...cells, ...Array.from({ length: attempts - cells.length }, () => cells.slice(-1)).flat()];
    }),
  );
  if (uplink) rows.reverse();

  const columns = repetitions.length * attempts;
  const plain = attempts === 1 && columns <= cellsPerHopThatFit(1, rows.length);
  const width = plain ? columns : cellsPerHopThatFit(2, rows.length);
  if (width < 1) throw new RangeError(`OpenPathTSCH cannot hold a route of ${rows.length} hops`);
  const parts = Math.ceil(columns / width);
  return Array.from({ length: parts }, (_, part) => ({
    type: 'openpathtsch',
    windows: [labelWindow(label), ...(plain ? [] : [layoutWindow({ attempts, part, parts })])],
    uplink,
    slotframe,
    path: uplink ? path.toReversed() : path,
    cells: rows.map((row) => row.slice(part * width, (part + 1) * width)),
  }));
}

/** The parts as a controller sends them: to the first node of their path, which is a sink if either end is. */
export function slicePackets(
  slice: Slice,
  sinks: readonly number[],
  net: number,
): (Packet & { body: OpenPathTsch })[] {
  const downlink = sinks.some((sink) => sink === slice.path[0]);
  return splitSlice(slice, !downlink).map((body) => {
    const [first = 0] = body.path;
    const sink = sinks.includes(first) ? first : (sinks[0] ?? first);
    return { ...controllerPacket(net, sink, first, body), body };
  });
}

/** The inverse of `splitSlice`, given every part in order. */
export function joinSlice(parts: readonly [OpenPathTsch, ...OpenPathTsch[]]): Omit<Slice, 'label'> {
  const [first] = parts;
  const { attempts } = layoutOf(first);
  const rows = first.cells.map((_, hop) => parts.flatMap((part) => part.cells[hop] ?? []));
  if (first.uplink) rows.reverse();
  const repetitions = Array.from({ length: Math.floor((rows[0]?.length ?? 0) / attempts) }, (_, repetition) =>
    rows.map((row) =>
      row
        .slice(repetition * attempts, (repetition + 1) * attempts)
        .filter((cell, i, cells) => cell.slot !== cells[i - 1]?.slot),
    ),
  );
  return {
    path: first.uplink ? first.path.toReversed() : first.path,
    slotframe: first.slotframe,
    repetitions,
  };
}

/** With no cells, a packet opens a route over the shared slots or, given a label, removes that slice. */
export function cellFreePath(path: number[], slotframe: number, removedLabel?: number): OpenPathTsch {
  const windows = removedLabel === undefined ? [] : [labelWindow(removedLabel)];
  return {
    type: 'openpathtsch',
    windows,
    uplink: false,
    slotframe,
    path,
    cells: path.slice(1).map(() => []),
  };
}
