import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';
import { readChecksum } from '../ipv6/checksum';
import { emitNextHeaders, emitPayload } from '../ipv6/emit';
import {
  emitExtensionBody,
  extensionBytes,
  EXTENSIONS,
  FRAGMENT_BODY_BYTES,
  parseExtensionBody,
  PROTOCOL_NAMES,
  PROTOCOLS,
} from '../ipv6/extension';
import { flag, readFlags, readNamed } from '../ipv6/fields';
import { isPiece, protocolAt, type Ipv6Packet } from '../ipv6/packet';
import { UDP_CHECKSUM_AT, UDP_HEADER_BYTES, type Udp, type UdpHeader } from '../ipv6/udp';
import { COMPRESSED, emitIphc, readIphc } from './iphc';
import type { Link, LowpanReading, Origin, Tail } from './link';

/** Compressed next headers (RFC 6282, 4): extension headers, tunnelled packets and UDP. */

const EXTENSION = 0xe0;
const TUNNEL_ID = 7;
const UDP = 0xf0;
const EXTENSION_FLAGS = { headerId: 0x0e, nextHeaderCompressed: 0x01 };
const UDP_FLAGS = { checksumLeftOut: 0x04, shortSourcePort: 0x02, shortDestinationPort: 0x01 };
const BYTE_PORTS = 0xf000;
export const NIBBLE_PORTS = 0xf0b0;

function readPort(reader: ByteReader, short: number, field: string): number {
  const port = short ? BYTE_PORTS | reader.u8(field) : reader.u16(field);
  reader.trace?.show(String(port));
  return port;
}

/** Its group in the tree stays open for the data. */
function readUdp(reader: ByteReader, reading: LowpanReading): UdpHeader {
  reading.place = 'UDP';
  reading.expandedBytes += UDP_HEADER_BYTES;
  reader.trace?.open('UDP');
  const flags = readFlags(reader, UDP_FLAGS);
  const header: UdpHeader = { sourcePort: 0, destinationPort: 0, lengthBytes: null, checksum: null };
  if ((flags & 3) === 3) {
    const ports = reader.u8('ports');
    header.sourcePort = NIBBLE_PORTS | (ports >> 4);
    header.destinationPort = NIBBLE_PORTS | (ports & 0xf);
    reader.trace?.show(`${header.sourcePort} → ${header.destinationPort}`);
  } else {
    header.sourcePort = readPort(reader, flags & UDP_FLAGS.shortSourcePort, 'source port');
    header.destinationPort = readPort(reader, flags & UDP_FLAGS.shortDestinationPort, 'destination port');
  }
  if (!(flags & UDP_FLAGS.checksumLeftOut)) header.checksum = readChecksum(reader);
  return header;
}

/** Gives the next protocol. */
function readExtension(
  reader: ByteReader,
  reading: LowpanReading,
  packet: Ipv6Packet,
  protocol: number,
): number {
  reading.place = PROTOCOL_NAMES[protocol] ?? 'NHC';
  reader.trace?.open(reading.place);
  const compressed = readFlags(reader, EXTENSION_FLAGS) & EXTENSION_FLAGS.nextHeaderCompressed;
  const next = compressed ? COMPRESSED : readNamed(reader, 'next header', PROTOCOL_NAMES);
  const length = reader.u8('length');
  // Some senders keep the fragment header's reserved byte in place of the length.
  const size = protocol === PROTOCOLS.fragment ? FRAGMENT_BODY_BYTES : length;
  reading.addHeader(packet, parseExtensionBody(reader.part(size, 'header'), protocol, packet.destination));
  reading.expandedBytes += extensionBytes(size);
  reader.trace?.close();
  return next;
}

/** Carries on from an IPHC header to the last compressed one. */
export function readNhc(reader: ByteReader, reading: LowpanReading, link: Link, start: Tail): Tail {
  let tail = start;
  while (tail.next === COMPRESSED) {
    const { packet } = tail;
    const byte = reader.peek();
    reading.place = 'NHC';
    if (byte === undefined) throw new WireError('it ends before the next header');
    const id = (byte & 0xf0) === EXTENSION ? (byte >> 1) & 7 : null;
    const protocol = id === null ? undefined : EXTENSIONS[id];
    if ((byte & 0xf8) === UDP) tail.next = readUdp(reader, reading);
    else if (protocol !== undefined) tail.next = readExtension(reader, reading, packet, protocol);
    else if (id === TUNNEL_ID) {
      reader.u8('next header');
      reader.trace?.show('IPv6 in IPv6');
      tail = readIphc(reader, reading, link, packet.source, packet.destination);
    } else throw new WireError(`${hexOf(byte, 2)} is no known kind of compressed header`);
  }
  return tail;
}

function emitUdp(writer: ByteWriter, packet: Ipv6Packet, { sourcePort, destinationPort }: Udp): void {
  const within = (port: number, base: number, size: number): boolean => port >= base && port < base + size;
  if (within(sourcePort, NIBBLE_PORTS, 16) && within(destinationPort, NIBBLE_PORTS, 16)) {
    writer.u8(UDP | 3).u8(((sourcePort & 0xf) << 4) | (destinationPort & 0xf));
  } else if (within(destinationPort, BYTE_PORTS, 256)) {
    writer
      .u8(UDP | UDP_FLAGS.shortDestinationPort)
      .u16(sourcePort)
      .u8(destinationPort & 0xff);
  } else if (within(sourcePort, BYTE_PORTS, 256)) {
    writer
      .u8(UDP | UDP_FLAGS.shortSourcePort)
      .u8(sourcePort & 0xff)
      .u16(destinationPort);
  } else writer.u8(UDP).u16(sourcePort).u16(destinationPort);
  writer.bytes(emitPayload(packet).subarray(UDP_CHECKSUM_AT));
}

/** IPHC, then every header that can be compressed, then the rest as it is. */
export function emitCompressed(
  writer: ByteWriter,
  packet: Ipv6Packet,
  link: Link,
  from: Origin,
  to: Origin,
): void {
  const { headers, payload } = packet;
  const bodies = headers.map((header) => emitExtensionBody(header, packet.destination));
  const tooLong = bodies.findIndex((body) => body.length > 0xff);
  const count = tooLong < 0 ? bodies.length : tooLong;
  const payloadCompressed =
    tooLong < 0 && !isPiece(packet) && (payload.type === 'udp' || payload.type === 'ipv6');

  emitIphc(writer, packet, count > 0 || payloadCompressed, link, from, to);
  for (const [index, body] of bodies.slice(0, count).entries()) {
    const nextCompressed = index + 1 < count || payloadCompressed;
    writer.u8(
      EXTENSION |
        (EXTENSIONS.indexOf(protocolAt(packet, index)) << 1) |
        flag(nextCompressed, EXTENSION_FLAGS.nextHeaderCompressed),
    );
    if (!nextCompressed) writer.u8(protocolAt(packet, index + 1));
    writer.u8(body.length).bytes(body);
  }
  if (payloadCompressed && payload.type === 'udp') emitUdp(writer, packet, payload);
  else if (payloadCompressed && payload.type === 'ipv6') {
    emitCompressed(
      writer.u8(EXTENSION | (TUNNEL_ID << 1)),
      payload.packet,
      link,
      packet.source,
      packet.destination,
    );
  } else writer.bytes(emitNextHeaders(packet, count));
}
