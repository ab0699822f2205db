import { readCapture, type CaptureFile } from '../../main/formats/capture/read';
import type { CapturedFrame } from '../../main/wire/captured-frame';

/** Capture files made byte by byte, with no help from the code that they test. */

export type Bytes = Uint8Array | number[];

export const join = (...parts: Bytes[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

export function int(size: number, value: number | bigint, bigEndian = false) {
  const bytes = hex(
    BigInt.asUintN(size * 8, BigInt(value))
      .toString(16)
      .padStart(size * 2, '0'),
  );
  return bigEndian ? bytes : bytes.reverse();
}

export interface PcapRecord {
  bytes: Bytes;
  seconds?: number;
  fraction?: number;
  missing?: number;
}

export function pcap(
  linkType: number,
  records: (PcapRecord | Uint8Array)[],
  { magic = 0xa1b2c3d4, bigEndian = false } = {},
) {
  const words = (...values: number[]) => join(...values.map((value) => int(4, value, bigEndian)));
  const body = records.map((given, i) => {
    const {
      bytes,
      seconds = 1000 + i,
      fraction = 0,
      missing = 0,
    } = 'bytes' in given ? given : { bytes: given };
    const extra = Buffer.alloc(magic === 0xa1b2cd34 ? 8 : 0);
    return join(words(seconds, fraction, bytes.length, bytes.length + missing), extra, bytes);
  });
  return Buffer.concat([
    words(magic),
    int(2, 2, bigEndian),
    int(2, 4, bigEndian),
    words(0, 0, 65_535, linkType),
    ...body,
  ]);
}

/** The blocks of pcapng, in one byte order. */
export function blocks(bigEndian = false) {
  const n = (size: number, value: number | bigint) => int(size, value, bigEndian);
  const pad = (bytes: Bytes) => join(bytes, Buffer.alloc(-bytes.length & 3));
  const block = (type: number, ...parts: Bytes[]) => {
    const body = pad(join(...parts));
    return join(n(4, type), n(4, body.length + 12), body, n(4, body.length + 12));
  };
  const timed = (ticks: number | bigint, bytes: Bytes) =>
    join(n(4, BigInt(ticks) >> 32n), n(4, ticks), n(4, bytes.length), n(4, bytes.length), pad(bytes));
  return {
    n,
    block,
    option: (code: number, value: Bytes) => join(n(2, code), n(2, value.length), pad(value)),
    section: () => block(0x0a0d0d0a, n(4, 0x1a2b3c4d), n(2, 1), n(2, 0), n(8, -1)),
    declare: (linkType: number, ...options: Bytes[]) =>
      block(1, n(2, linkType), n(2, 0), n(4, 0), ...options),
    packet: (position: number, ticks: number | bigint, bytes: Bytes, ...options: Bytes[]) =>
      block(6, n(4, position), timed(ticks, bytes), ...options),
    obsolete: (position: number, ticks: number, bytes: Bytes) =>
      block(2, n(2, position), n(2, 7), timed(ticks, bytes)),
    simple: (bytes: Bytes) => block(3, n(4, bytes.length), bytes),
  };
}

export function udp(payload: Bytes, port = 17_754) {
  return join(int(2, 50_000, true), int(2, port, true), int(2, payload.length + 8, true), [0, 0], payload);
}

export function ipv4(datagram: Bytes) {
  return join(
    [0x45, 0],
    int(2, datagram.length + 20, true),
    hex('0000 4000 4011 0000 7f000001 7f000001'),
    datagram,
  );
}

export function ipv6(datagram: Bytes, nextHeader = 17) {
  const loopback = int(16, 1, true);
  return join(hex('60000000'), int(2, datagram.length, true), [nextHeader, 64], loopback, loopback, datagram);
}

export const ethernet = (typeAndPayload: Bytes) => join(Buffer.alloc(12, 2), typeAndPayload);

export const ACK = hex('02002a');

/** Data frames of several lengths, whose content says nothing of where they end. */
export function dataFrames(count: number) {
  return Array.from({ length: count }, (_, i) =>
    join(hex('4188'), [i & 0xff], hex('cdab 0100 0200 3f'), Buffer.alloc(3 + (i % 7), 1 + ((i * 37) % 255))),
  );
}

export async function collect(capture: CaptureFile) {
  const frames: CapturedFrame[] = [];
  for await (const batch of capture) frames.push(...batch);
  return { frames, notes: capture.notes, warnings: capture.warnings };
}

/** Reads a file that arrives in chunks of the given sizes, in turn. */
export function read(file: Uint8Array, sizes = [128 * 1024]) {
  async function* chunks() {
    for (let at = 0, i = 0; at < file.length; at += sizes[i++ % sizes.length]) {
      yield file.subarray(at, at + sizes[i % sizes.length]);
    }
  }
  return collect(readCapture(chunks(), 'air.pcap'));
}

export const bytesOf = (frames: CapturedFrame[]) => frames.map(({ bytes }) => Buffer.from(bytes));
