import type { ByteReader, ByteWriter } from '../bytes';
import { readChecksum } from './checksum';

/** RFC 768. */
export interface Udp {
  type: 'udp';
  sourcePort: number;
  destinationPort: number;
  data: Uint8Array;
}

/** What a sender wrote. 6LoWPAN may leave out the length and the checksum. */
export interface UdpHeader {
  sourcePort: number;
  destinationPort: number;
  lengthBytes: number | null;
  checksum: number | null;
}

export const UDP_HEADER_BYTES = 8;
export const UDP_CHECKSUM_AT = 6;

export function parseUdpHeader(reader: ByteReader): UdpHeader {
  return {
    sourcePort: reader.u16('source port'),
    destinationPort: reader.u16('destination port'),
    lengthBytes: reader.u16('length'),
    checksum: readChecksum(reader),
  };
}

/** The checksum is left 0. */
export function emitUdp(writer: ByteWriter, udp: Udp): void {
  writer
    .u16(udp.sourcePort)
    .u16(udp.destinationPort)
    .u16(UDP_HEADER_BYTES + udp.data.length)
    .u16(0)
    .bytes(udp.data);
}
