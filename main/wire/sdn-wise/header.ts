import type { HeaderOrder } from '../../../shared/model/project';
import { hexOf, type ByteReader } from '../bytes';

export const HEADER_BYTES = 10;
/** A 127-byte frame less 11 bytes of MAC header and checksum. */
export const MAX_PACKET_BYTES = 116;
export const MAX_PAYLOAD_BYTES = MAX_PACKET_BYTES - HEADER_BYTES;
export const BROADCAST = 0xffff;
export const INITIAL_TTL = 100;

export interface Header {
  net: number;
  dst: number;
  src: number;
  ttl: number;
  /** In a Beacon, the sink's address. */
  nextHop: number;
}

/** Byte offsets. Flow rules match on them, so they matter beyond the codec. */
export type HeaderLayout = Readonly<Record<keyof Header | 'length' | 'type', number>>;

/** The public firmware and the papers order the first six bytes differently. */
export const HEADER_LAYOUTS: Record<HeaderOrder, HeaderLayout> = {
  firmware: { net: 0, length: 1, dst: 2, src: 4, type: 6, ttl: 7, nextHop: 8 },
  paper: { length: 0, net: 1, src: 2, dst: 4, type: 6, ttl: 7, nextHop: 8 },
};

/** Written as a frame's short address is, so that the two can be matched. */
export function nodeName(address: number): string {
  return address === BROADCAST ? 'all nodes' : `node ${hexOf(address, 4)}`;
}

export function parseNode(reader: ByteReader, field: string): number {
  const address = reader.u16(field);
  reader.trace?.show(`${nodeName(address)} (${address >> 8}.${address & 0xff})`);
  return address;
}

/** Reads the header for the decoded tree alone. */
export function traceHeader(reader: ByteReader, layout: HeaderLayout, typeName: string): void {
  for (const field of layout.net < layout.length ? ['network', 'length'] : ['length', 'network']) {
    reader.u8(field);
  }
  for (const field of layout.dst < layout.src ? ['destination', 'source'] : ['source', 'destination']) {
    parseNode(reader, field);
  }
  reader.u8('type');
  reader.trace?.show(typeName);
  reader.u8('time to live');
  parseNode(reader, typeName === 'beacon' ? 'sink' : 'next hop');
}

export function wordAt(packet: Uint8Array, offset: number): number {
  return ((packet[offset] ?? 0) << 8) | (packet[offset + 1] ?? 0);
}

export function setWordAt(packet: Uint8Array, offset: number, value: number): void {
  packet[offset] = value >> 8;
  packet[offset + 1] = value & 0xff;
}

export function readHeader(packet: Uint8Array, layout: HeaderLayout): Header {
  return {
    net: packet[layout.net] ?? 0,
    dst: wordAt(packet, layout.dst),
    src: wordAt(packet, layout.src),
    ttl: packet[layout.ttl] ?? 0,
    nextHop: wordAt(packet, layout.nextHop),
  };
}

export function writeHeader(packet: Uint8Array, layout: HeaderLayout, header: Header, type: number): void {
  packet[layout.net] = header.net;
  packet[layout.length] = packet.length;
  setWordAt(packet, layout.dst, header.dst);
  setWordAt(packet, layout.src, header.src);
  packet[layout.type] = type;
  packet[layout.ttl] = header.ttl;
  setWordAt(packet, layout.nextHop, header.nextHop);
}
