import { ByteWriter, parseWith, WireError, type ByteReader, type Parsed } from '../bytes';

/** The ZigBee Encapsulation Protocol, versions 1 and 2: one frame in a UDP datagram. */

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

export type ZepMessage = ZepData | { type: 'ack'; sequence: number };

const PREAMBLE = 0x4558;
const TYPES = { data: 1, ack: 2 };
const RESERVED_BYTES = { 1: 7, 2: 10 };
const LONGEST_FRAME = 0x7f;
const NTP_TO_UNIX_S = 2_208_988_800;
const NTP_ERA_S = 2 ** 32;

function readTimeUs(reader: ByteReader): number | null {
  const seconds = reader.uint(4, 'time');
  const fraction = reader.uint(4, 'time');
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

function readMessage(reader: ByteReader): ZepMessage {
  if (reader.u16('preamble') !== PREAMBLE) throw new WireError('does not start with "EX"');
  const version = reader.u8('version');
  if (version !== 1 && version !== 2) throw new WireError(`ZEP version ${version} is unknown`);
  const type = version === 1 ? TYPES.data : reader.u8('type');
  if (type === TYPES.ack) return { type: 'ack', sequence: reader.uint(4, 'sequence number') };
  if (type !== TYPES.data) throw new WireError(`ZEP type ${type} is unknown`);

  const channel = reader.u8('channel');
  const device = reader.u16('device id');
  const trailer = reader.u8('mode') === 0 ? 'ti' : 'fcs';
  const lqi = reader.u8('LQI');
  const timeUs = version === 2 ? readTimeUs(reader) : null;
  const sequence = version === 2 ? reader.uint(4, 'sequence number') : 0;
  reader.bytes(RESERVED_BYTES[version], 'reserved field');
  const frame = reader.bytes(reader.u8('length') & LONGEST_FRAME, 'frame');
  return { type: 'data', version, channel, device, trailer, lqi, timeUs, sequence, frame };
}

/** A test that is cheap enough for every datagram of a capture. */
export function startsLikeZep(bytes: Uint8Array): boolean {
  return bytes[0] === PREAMBLE >> 8 && bytes[1] === (PREAMBLE & 0xff);
}

/** With `padded`, bytes after the frame are allowed. */
export function parseZep(datagram: Uint8Array, padded = false): Parsed<ZepMessage> {
  return parseWith(datagram, (reader) => {
    const message = readMessage(reader);
    if (padded) reader.rest();
    return message;
  });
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
