import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { formatIpv6, sameIpv6, sharedBytes, type Ipv6Address } from '../ipv6/address';
import { emitNextHeaders } from '../ipv6/emit';
import { PROTOCOL_NAMES, PROTOCOLS } from '../ipv6/extension';
import { fitting, flag, readFlags } from '../ipv6/fields';
import { IPV6_HEADER_BYTES, protocolAt, type Ipv6Packet } from '../ipv6/packet';
import { describeEnds } from '../ipv6/parse';
import { blankPacket } from '../ipv6/reading';
import { UDP_HEADER_BYTES } from '../ipv6/udp';
import { DISPATCHES } from './dispatch';
import { derivedAddress, LINK_LOCAL } from './iphc-address';
import type { Link, LowpanReading, Origin, Tail } from './link';
import { NIBBLE_PORTS } from './nhc';

/** HC1 and HC_UDP (RFC 4944, 10), which IPHC replaced. */

const FLAGS = {
  sourceLinkLocal: 0x80,
  sourceDerived: 0x40,
  destinationLinkLocal: 0x20,
  destinationDerived: 0x10,
  noClassOrFlow: 0x08,
  nextHeader: 0x06,
  udpCompressed: 0x01,
};
const UDP_FLAGS = { shortSourcePort: 0x80, shortDestinationPort: 0x40, lengthLeftOut: 0x20 };
/** By their two bits. */
const NEXT_HEADERS = [null, PROTOCOLS.udp, PROTOCOLS.icmpv6, PROTOCOLS.tcp];
const LINK_LOCAL_BIT = 2;
const DERIVED_BIT = 1;

function readAddress(reader: ByteReader, form: number, origin: Origin, field: string): Ipv6Address {
  const address = derivedAddress(origin);
  address.set(form & LINK_LOCAL_BIT ? LINK_LOCAL.address.subarray(0, 8) : reader.bytes(8, `${field} prefix`));
  if (!(form & DERIVED_BIT)) address.set(reader.bytes(8, `${field} identifier`), 8);
  reader.trace?.note(field, formatIpv6(address));
  return address;
}

/** The last fields are packed without regard to bytes. One of no width reads as 0. */
function readPacked(reader: ByteReader, widths: number[]): number[] {
  const bytes = reader.bytes(Math.ceil(widths.reduce((sum, width) => sum + width) / 8), 'packed fields');
  let at = 0;
  return widths.map((width) => {
    let value = 0;
    for (const end = at + width; at < end; at++) {
      value = (value << 1) | (((bytes[at >> 3] ?? 0) >> (7 - (at & 7))) & 1);
    }
    return value;
  });
}

/** Those of the class, flow and next header, then of UDP's ports, length and checksum. */
function widthsOf(flags: number, udpFlags: number): number[] {
  const traffic = flags & FLAGS.noClassOrFlow ? [0, 0] : [8, 20];
  const udp = [
    udpFlags & UDP_FLAGS.shortSourcePort ? 4 : 16,
    udpFlags & UDP_FLAGS.shortDestinationPort ? 4 : 16,
    udpFlags & UDP_FLAGS.lengthLeftOut ? 0 : 16,
    16,
  ];
  return [...traffic, flags & FLAGS.nextHeader ? 0 : 8, ...(flags & FLAGS.udpCompressed ? udp : [])];
}

export function readHc1(reader: ByteReader, reading: LowpanReading, link: Link): Tail {
  const { trace } = reader;
  reading.place = 'HC1';
  trace?.open('IPv6, compressed (HC1)');
  reader.u8('dispatch');
  const flags = readFlags(reader, FLAGS);
  const named = NEXT_HEADERS[(flags & FLAGS.nextHeader) >> 1];
  const compressed = (flags & FLAGS.udpCompressed) !== 0;
  if (compressed && named !== PROTOCOLS.udp) throw new WireError('only UDP can be compressed further');
  const udpFlags = compressed ? readFlags(reader, UDP_FLAGS) : 0;
  const hopLimit = reader.u8('hop limit');
  const source = readAddress(reader, flags >> 6, link.source, 'source');
  const destination = readAddress(reader, flags >> 4, link.destination, 'destination');
  const [trafficClass = 0, flowLabel = 0, sent = 0, from = 0, to = 0, length = 0, checksum = 0] = readPacked(
    reader,
    widthsOf(flags, udpFlags),
  );

  const packet = reading.enter(blankPacket(trafficClass, flowLabel, hopLimit, source, destination));
  packet.addressesKnown =
    !(flags & FLAGS.sourceDerived && link.source === null) &&
    !(flags & FLAGS.destinationDerived && link.destination === null);
  reading.expandedBytes += IPV6_HEADER_BYTES + (compressed ? UDP_HEADER_BYTES : 0);
  const next = named ?? sent;
  trace?.note('next header', `${PROTOCOL_NAMES[next] ?? 'Unknown'} (${next})`);
  trace?.close(describeEnds(packet));
  if (!compressed) return { packet, next };

  reading.place = 'UDP';
  trace?.open('UDP');
  const sourcePort = udpFlags & UDP_FLAGS.shortSourcePort ? NIBBLE_PORTS | from : from;
  const destinationPort = udpFlags & UDP_FLAGS.shortDestinationPort ? NIBBLE_PORTS | to : to;
  return {
    packet,
    next: {
      sourcePort,
      destinationPort,
      lengthBytes: udpFlags & UDP_FLAGS.lengthLeftOut ? null : length,
      checksum,
    },
  };
}

function formOf(address: Ipv6Address, origin: Origin): number {
  const derived = origin !== null && sameIpv6(derivedAddress(address), derivedAddress(origin));
  return flag(sharedBytes(address, LINK_LOCAL.address) >= 8, LINK_LOCAL_BIT) | flag(derived, DERIVED_BIT);
}

export function emitHc1(writer: ByteWriter, packet: Ipv6Packet, link: Link): void {
  const next = protocolAt(packet, 0);
  const rest = emitNextHeaders(packet);
  const udp = packet.payload.type === 'udp' && next === PROTOCOLS.udp ? packet.payload : null;
  const ends = [
    { address: packet.source, form: formOf(packet.source, link.source) },
    { address: packet.destination, form: formOf(packet.destination, link.destination) },
  ] as const;
  const flags =
    (ends[0].form << 6) |
    (ends[1].form << 4) |
    flag(packet.trafficClass === 0 && packet.flowLabel === 0, FLAGS.noClassOrFlow) |
    (Math.max(
      0,
      NEXT_HEADERS.findIndex((protocol) => protocol === next),
    ) <<
      1) |
    flag(udp !== null, FLAGS.udpCompressed);
  const short = (port = 0): boolean => (port & 0xfff0) === NIBBLE_PORTS;
  const udpFlags =
    flag(short(udp?.sourcePort), UDP_FLAGS.shortSourcePort) |
    flag(short(udp?.destinationPort), UDP_FLAGS.shortDestinationPort) |
    UDP_FLAGS.lengthLeftOut;

  writer
    .u8(DISPATCHES.hc1.value)
    .u8(flags)
    .bytes(udp ? [udpFlags] : [])
    .u8(packet.hopLimit);
  for (const { address, form } of ends) {
    writer.bytes(address.subarray(form & LINK_LOCAL_BIT ? 8 : 0, form & DERIVED_BIT ? 8 : 16));
  }
  const udpWords = [0, 2, 4, 6].map((at) => ((rest[at] ?? 0) << 8) | (rest[at + 1] ?? 0));
  const values = [
    fitting(packet.trafficClass, 8, 'traffic class'),
    fitting(packet.flowLabel, 20, 'flow label'),
    next,
    ...udpWords,
  ];
  const bits = widthsOf(flags, udpFlags)
    .map((width, i) =>
      (values[i] ?? 0)
        .toString(2)
        .padStart(32, '0')
        .slice(32 - width),
    )
    .join('');
  for (let at = 0; at < bits.length; at += 8) writer.u8(parseInt(bits.slice(at, at + 8).padEnd(8, '0'), 2));
  writer.bytes(rest.subarray(udp ? UDP_HEADER_BYTES : 0));
}
