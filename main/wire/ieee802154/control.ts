import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';
import type { Trace } from '../trace';
import { ADDRESS_MODES, formatShort, LONG_ADDRESS, NO_ADDRESS } from './address';

/** The frame control field (IEEE 802.15.4-2015, 7.2.1; for multipurpose frames, 7.3.5.1). */

/** In the order of their codes. */
export const FRAME_TYPES = [
  'beacon',
  'data',
  'ack',
  'command',
  'reserved',
  'multipurpose',
  'fragment',
  'extended',
] as const;
export type FrameType = (typeof FRAME_TYPES)[number];

export const VERSION_2003 = 0;
export const VERSION_2015 = 2;
const VERSION_YEARS = ['2003', '2006', '2015'];

export interface Control {
  type: FrameType;
  version: number;
  secured: boolean;
  pending: boolean;
  ackRequest: boolean;
  hasSequence: boolean;
  hasIes: boolean;
  destinationMode: number;
  sourceMode: number;
  /** Which PAN IDs follow: a sum of the two flags below. */
  pans: number;
}

export const DESTINATION_PAN = 1;
export const SOURCE_PAN = 2;
const LONG_CONTROL = 0x08;

/** Table 7-2, and the simpler rule before 2015. Null where the standard forbids the combination. */
function pansOf(
  version: number,
  destinationMode: number,
  sourceMode: number,
  compressed: boolean,
): number | null {
  const toSomeone = destinationMode !== NO_ADDRESS;
  const fromSomeone = sourceMode !== NO_ADDRESS;
  const uncompressed = (toSomeone ? DESTINATION_PAN : 0) | (fromSomeone ? SOURCE_PAN : 0);
  if (version === VERSION_2015) {
    if (!toSomeone && !fromSomeone) return compressed ? DESTINATION_PAN : 0;
    if (!toSomeone || !fromSomeone) return compressed ? 0 : uncompressed;
    if (destinationMode === LONG_ADDRESS && sourceMode === LONG_ADDRESS) {
      return compressed ? 0 : DESTINATION_PAN;
    }
  }
  if (!compressed) return uncompressed;
  return toSomeone && fromSomeone ? DESTINATION_PAN : null;
}

function traceControl(trace: Trace, control: Control): void {
  trace.bits('Frame type', control.type);
  trace.bits('Version', VERSION_YEARS[control.version] ?? 'reserved');
  trace.bits('Secured', control.secured);
  trace.bits('Frame pending', control.pending);
  trace.bits('Acknowledgement requested', control.ackRequest);
  trace.bits('PAN IDs', ['none', 'destination', 'source', 'both'][control.pans] ?? '');
  trace.bits('Sequence number suppressed', !control.hasSequence);
  trace.bits('Information elements', control.hasIes);
  trace.bits('Destination address', ADDRESS_MODES[control.destinationMode] ?? '');
  trace.bits('Source address', ADDRESS_MODES[control.sourceMode] ?? '');
}

function parseMultipurpose(reader: ByteReader): Control {
  const long = ((reader.peek() ?? 0) & LONG_CONTROL) !== 0;
  const bits = reader.uintle(long ? 2 : 1, 'frame control');
  reader.trace?.show(long ? formatShort(bits) : hexOf(bits));
  if (bits & 0x3000) throw new WireError('the version of this multipurpose frame is reserved');
  return {
    type: 'multipurpose',
    version: VERSION_2015,
    secured: (bits & 0x200) !== 0,
    pending: (bits & 0x800) !== 0,
    ackRequest: (bits & 0x4000) !== 0,
    hasSequence: (bits & 0x400) === 0,
    hasIes: (bits & 0x8000) !== 0,
    destinationMode: (bits >> 4) & 3,
    sourceMode: (bits >> 6) & 3,
    pans: bits & 0x100 ? DESTINATION_PAN : 0,
  };
}

function parseGeneral(reader: ByteReader): Control {
  const bits = reader.u16le('frame control');
  reader.trace?.show(formatShort(bits));
  const type = FRAME_TYPES[bits & 7] ?? 'reserved';
  if (type === 'reserved') throw new WireError('frame type 4 is reserved');
  const version = (bits >> 12) & 3;
  if (version > VERSION_2015) throw new WireError('frame version 3 is reserved');
  const destinationMode = (bits >> 10) & 3;
  const sourceMode = bits >> 14;
  const pans = pansOf(version, destinationMode, sourceMode, (bits & 0x40) !== 0);
  if (pans === null) throw new WireError('before 2015, PAN ID compression needs both addresses');
  return {
    type,
    version,
    secured: (bits & 0x08) !== 0,
    pending: (bits & 0x10) !== 0,
    ackRequest: (bits & 0x20) !== 0,
    // Before 2015 these two bits are reserved, and a receiver ignores them.
    hasSequence: version < VERSION_2015 || (bits & 0x100) === 0,
    hasIes: version === VERSION_2015 && (bits & 0x200) !== 0,
    destinationMode,
    sourceMode,
    pans,
  };
}

export function parseControl(reader: ByteReader): Control {
  const multipurpose = FRAME_TYPES[(reader.peek() ?? 0) & 7] === 'multipurpose';
  const control = multipurpose ? parseMultipurpose(reader) : parseGeneral(reader);
  if (reader.trace) traceControl(reader.trace, control);
  if (control.destinationMode === 1 || control.sourceMode === 1) {
    throw new WireError('addressing mode 1 is reserved');
  }
  return control;
}

function emitMultipurpose(writer: ByteWriter, control: Control): void {
  if (control.pans & SOURCE_PAN) throw new WireError('a multipurpose frame has no source PAN ID');
  const low = FRAME_TYPES.indexOf(control.type) | (control.destinationMode << 4) | (control.sourceMode << 6);
  const high =
    control.pans |
    (control.secured ? 0x02 : 0) |
    (control.hasSequence ? 0 : 0x04) |
    (control.pending ? 0x08 : 0) |
    (control.ackRequest ? 0x40 : 0) |
    (control.hasIes ? 0x80 : 0);
  if (high === 0) writer.u8(low);
  else writer.u8(low | LONG_CONTROL).u8(high);
}

export function emitControl(writer: ByteWriter, control: Control): void {
  const { version, destinationMode, sourceMode } = control;
  if (version < VERSION_2015 && (control.hasIes || !control.hasSequence)) {
    throw new WireError('only a 2015 frame can hold information elements or omit its sequence number');
  }
  if (control.type === 'multipurpose') {
    emitMultipurpose(writer, control);
    return;
  }
  const compressed = pansOf(version, destinationMode, sourceMode, false) !== control.pans;
  if (pansOf(version, destinationMode, sourceMode, compressed) !== control.pans) {
    throw new WireError('this frame version cannot carry these PAN IDs with these addresses');
  }
  writer.u16le(
    FRAME_TYPES.indexOf(control.type) |
      (control.secured ? 0x08 : 0) |
      (control.pending ? 0x10 : 0) |
      (control.ackRequest ? 0x20 : 0) |
      (compressed ? 0x40 : 0) |
      (control.hasSequence ? 0 : 0x100) |
      (control.hasIes ? 0x200 : 0) |
      (destinationMode << 10) |
      (version << 12) |
      (sourceMode << 14),
  );
}
