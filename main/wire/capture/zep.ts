import { ByteWriter, WireError, type Parsed } from '../bytes';

/**
 * The ZigBee Encapsulation Protocol, versions 1 and 2: one frame in a UDP datagram. It is read in place and
 * with no exceptions, since any datagram of a large capture may be offered.
 */

export interface ZepData {
  type: 'data';
  version: 1 | 2;
  /** Senders that do not know the channel give 0. */
  channel: number;
  device: number;
  /** What the last two bytes of `frame` are. */
  trailer: 'fcs' | 'ti';
  /** It has a meaning only beside a TI trailer. */
  lqi: number;
  /** Since 1970; null if not given. Some senders give a constant, or the time since they started. */
  timeUs: number | null;
  sequence: number;
  /** With its trailer. */
  frame: Uint8Array;
}

type ZepMessage = ZepData | { type: 'ack'; sequence: number };

const PREAMBLE = 0x4558;
const TYPES = { data: 1, ack: 2 };
const RESERVED_BYTES = { 1: 7, 2: 10 };
/** The last byte of a data header is the frame's length. */
const HEADER_BYTES = { 1: 16, 2: 32, ack: 8 };
const LONGEST_FRAME = 0x7f;
const NTP_TO_UNIX_S = 2_208_988_800;
const NTP_ERA_S = 2 ** 32;

function uintAt(bytes: Uint8Array, at: number, size = 1): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + (bytes[at + i] ?? 0);
  return value;
}

function timeUsOf(seconds: number, fraction: number): number | null {
  if (seconds === 0 && fraction === 0) return null;
  // RFC 5905, section 6: the count wraps in 2036.
  return ((seconds - NTP_TO_UNIX_S + NTP_ERA_S) % NTP_ERA_S) * 1e6 + Math.round((fraction / 2 ** 32) * 1e6);
}

function writeTime(writer: ByteWriter, timeUs: number | null): void {
  if (timeUs === null) writer.uint(4, 0).uint(4, 0);
  else {
    writer.uint(4, (Math.floor(timeUs / 1e6) + NTP_TO_UNIX_S) % NTP_ERA_S);
    writer.uint(4, Math.floor(((timeUs % 1e6) / 1e6) * 2 ** 32));
  }
}

function dataOf(datagram: Uint8Array, version: 1 | 2, end: number): ZepData {
  // Version 2 has its type before the fields that both share.
  const at = version === 1 ? 3 : 4;
  return {
    type: 'data',
    version,
    channel: uintAt(datagram, at),
    device: uintAt(datagram, at + 1, 2),
    trailer: uintAt(datagram, at + 3) === 0 ? 'ti' : 'fcs',
    lqi: uintAt(datagram, at + 4),
    timeUs: version === 1 ? null : timeUsOf(uintAt(datagram, at + 5, 4), uintAt(datagram, at + 9, 4)),
    sequence: version === 1 ? 0 : uintAt(datagram, at + 13, 4),
    frame: datagram.subarray(HEADER_BYTES[version], end),
  };
}

export function startsLikeZep(bytes: Uint8Array): boolean {
  return uintAt(bytes, 0, 2) === PREAMBLE;
}

/** With `padded`, bytes after the frame are allowed. */
export function parseZep(datagram: Uint8Array, padded = false): Parsed<ZepMessage> {
  if (!startsLikeZep(datagram)) return { ok: false, error: 'does not start with "EX"' };
  const version = uintAt(datagram, 2);
  if (version !== 1 && version !== 2) return { ok: false, error: `ZEP version ${version} is unknown` };
  const type = version === 1 ? TYPES.data : uintAt(datagram, 3);
  if (type !== TYPES.data && type !== TYPES.ack) return { ok: false, error: `ZEP type ${type} is unknown` };

  const end =
    type === TYPES.ack
      ? HEADER_BYTES.ack
      : HEADER_BYTES[version] + (uintAt(datagram, HEADER_BYTES[version] - 1) & LONGEST_FRAME);
  if (datagram.length < end || (datagram.length > end && !padded)) {
    return { ok: false, error: `has ${datagram.length} bytes, where its header needs ${end}` };
  }
  if (type === TYPES.ack) return { ok: true, value: { type: 'ack', sequence: uintAt(datagram, 4, 4) } };
  return { ok: true, value: dataOf(datagram, version, end) };
}

/** Throws a WireError for a frame of more than 127 bytes, trailer included. */
export function emitZep(message: ZepMessage): Uint8Array {
  const writer = new ByteWriter().u16(PREAMBLE);
  if (message.type === 'ack') return writer.u8(2).u8(TYPES.ack).uint(4, message.sequence).finish();

  const { version, frame } = message;
  if (frame.length > LONGEST_FRAME) throw new WireError(`ZEP cannot carry a frame of ${frame.length} bytes`);
  writer.u8(version);
  if (version === 2) writer.u8(TYPES.data);
  writer.u8(message.channel).u16(message.device);
  writer.u8(message.trailer === 'ti' ? 0 : 1).u8(message.lqi);
  if (version === 2) {
    writeTime(writer, message.timeUs);
    writer.uint(4, message.sequence);
  }
  return writer.bytes(new Uint8Array(RESERVED_BYTES[version])).u8(frame.length).bytes(frame).finish();
}
