import { counted } from '../../../shared/units';
import { ByteReader, hexOf, NO_BYTES, WireError } from '../bytes';
import { describeRpl } from '../rpl/describe';
import { parseRpl, readRplTail, RPL_NAMES } from '../rpl/message';
import type { Trace } from '../trace';
import { formatIpv6, readAddress } from './address';
import { checksumOf, readChecksum, sumOf, type ChecksumStatus } from './checksum';
import { readDiscoveryOptions } from './discovery-options';
import { EXTENSIONS, FRAGMENT_BODY_BYTES, parseExtensionBody, PROTOCOL_NAMES, PROTOCOLS } from './extension';
import { readNamed, type Names } from './fields';
import { ERROR_REASONS, ICMPV6_NAMES, parseIcmpv6, RPL_TYPE } from './icmpv6';
import { finalDestination, isPiece, type Ipv6Packet } from './packet';
import { blankPacket, Reading } from './reading';
import { parseTcp } from './tcp';
import { parseUdpHeader, UDP_HEADER_BYTES, type UdpHeader } from './udp';

export function describeEnds(packet: Ipv6Packet): string {
  return `${formatIpv6(packet.source)} → ${formatIpv6(packet.destination)}`;
}

/** After an earlier fault, some of the bytes may be missing. */
function verify(
  reading: Reading,
  packet: Ipv6Packet,
  protocol: number,
  lengthBytes: number,
  sum: number,
): ChecksumStatus {
  const destination = finalDestination(packet);
  if (!destination || !packet.addressesKnown || reading.fault !== null) return 'unverifiable';
  if (checksumOf(packet.source, destination, protocol, lengthBytes, sum) === 0) return 'good';
  return reading.guessed ? 'unverifiable' : 'bad';
}

function verifyRest(
  reader: ByteReader,
  reading: Reading,
  packet: Ipv6Packet,
  protocol: number,
): ChecksumStatus {
  return verify(reading, packet, protocol, reader.remaining, sumOf(reader.source, reader.offset));
}

/** What follows a UDP header, compressed or not. It closes the header's group in the tree. */
export function readUdpData(
  reader: ByteReader,
  reading: Reading,
  packet: Ipv6Packet,
  header: UdpHeader,
): void {
  const { sourcePort, destinationPort, checksum } = header;
  const heldBytes = UDP_HEADER_BYTES + reader.remaining;
  const lengthBytes = header.lengthBytes ?? heldBytes;
  const fits = lengthBytes >= UDP_HEADER_BYTES && lengthBytes <= heldBytes;
  if (!fits) reading.report(`the length is given as ${lengthBytes} bytes, but there are ${heldBytes}`);
  const data = reader.bytes((fits ? lengthBytes : heldBytes) - UDP_HEADER_BYTES, 'data');
  packet.payload = { type: 'udp', sourcePort, destinationPort, data };
  // A checksum of 0 says that none was computed (RFC 768).
  packet.checksum = checksum
    ? verify(
        reading,
        packet,
        PROTOCOLS.udp,
        lengthBytes,
        sourcePort + destinationPort + lengthBytes + checksum + sumOf(data),
      )
    : 'unverifiable';
  reader.trace?.note('checksum status', packet.checksum);
  reader.trace?.close(`${sourcePort} → ${destinationPort}, ${counted(data.length, 'byte')}`);
}

function readTcp(reader: ByteReader, reading: Reading, packet: Ipv6Packet): void {
  packet.checksum = verifyRest(reader, reading, packet, PROTOCOLS.tcp);
  const tcp = parseTcp(reader);
  packet.payload = tcp;
  reader.trace?.note('checksum status', packet.checksum);
  reader.trace?.close(`${tcp.sourcePort} → ${tcp.destinationPort}, ${counted(tcp.data.length, 'byte')}`);
}

function readIcmpv6(reader: ByteReader, reading: Reading, packet: Ipv6Packet): void {
  packet.checksum = verifyRest(reader, reading, packet, PROTOCOLS.icmpv6);
  const type = readNamed(reader, 'type', ICMPV6_NAMES);
  const codes: Names | undefined = type === RPL_TYPE ? RPL_NAMES : ERROR_REASONS[type];
  const code = codes ? readNamed(reader, 'code', codes) : reader.u8('code');
  readChecksum(reader);
  reader.trace?.note('checksum status', packet.checksum);
  if (type === RPL_TYPE) {
    reader.trace?.close('RPL');
    reading.place = RPL_NAMES[code] ?? 'RPL';
    reader.trace?.open(reading.place);
    const message = parseRpl(reader, code);
    packet.payload = { type: 'rpl', message };
    readRplTail(reader, message);
    reader.trace?.close(describeRpl(message));
  } else {
    reading.place = ICMPV6_NAMES[type] ?? 'ICMPv6';
    const message = parseIcmpv6(reader, type, code);
    packet.payload = { type: 'icmpv6', message };
    if ('options' in message) readDiscoveryOptions(reader, message.options);
    reader.trace?.close(ICMPV6_NAMES[type]);
  }
}

function readPayload(reader: ByteReader, reading: Reading, packet: Ipv6Packet, protocol: number): void {
  const start = reader.offset;
  const known = protocol === PROTOCOLS.icmpv6 || protocol === PROTOCOLS.udp || protocol === PROTOCOLS.tcp;
  if (!known || isPiece(packet)) {
    packet.payload = { type: 'other', protocol, data: reader.rest('payload') };
    return;
  }
  reading.place = PROTOCOL_NAMES[protocol] ?? 'IPv6';
  reader.trace?.open(reading.place);
  try {
    if (protocol === PROTOCOLS.icmpv6) readIcmpv6(reader, reading, packet);
    else if (protocol === PROTOCOLS.tcp) readTcp(reader, reading, packet);
    else readUdpData(reader, reading, packet, parseUdpHeader(reader));
  } catch (error) {
    if (packet.payload.type === 'other') {
      packet.payload = { type: 'other', protocol, data: reader.source.subarray(start) };
    }
    throw error;
  }
}

/** The uncompressed rest of a packet, which starts with a header of the protocol `first`. */
export function readNextHeaders(
  reader: ByteReader,
  reading: Reading,
  packet: Ipv6Packet,
  first: number,
): void {
  let protocol = first;
  while (EXTENSIONS.includes(protocol) && !isPiece(packet)) {
    reading.place = PROTOCOL_NAMES[protocol] ?? 'IPv6';
    packet.payload = { type: 'other', protocol, data: NO_BYTES };
    reader.trace?.open(reading.place);
    const next = readNamed(reader, 'next header', PROTOCOL_NAMES);
    const units = reader.u8('length');
    const size = protocol === PROTOCOLS.fragment ? FRAGMENT_BODY_BYTES : 8 * units + 6;
    reader.trace?.show(`${size + 2} bytes`);
    reading.addHeader(packet, parseExtensionBody(reader.part(size, 'header'), protocol, packet.destination));
    reader.trace?.close();
    protocol = next;
  }
  if (protocol === PROTOCOLS.ipv6 && !isPiece(packet)) readIpv6(reader, reading);
  else readPayload(reader, reading, packet, protocol);
}

/** RFC 8200, 3. */
export function readIpv6(reader: ByteReader, reading: Reading): void {
  const { trace } = reader;
  reading.place = 'IPv6';
  trace?.open('IPv6');
  const word = reader.uint(4, 'version, class and flow');
  const [version, trafficClass, flowLabel] = [word >>> 28, (word >>> 20) & 0xff, word & 0xfffff];
  trace?.show(hexOf(word, 8));
  trace?.bits('Version', version);
  trace?.bits('Traffic class', trafficClass);
  trace?.bits('Flow label', flowLabel);
  if (version !== 6) throw new WireError(`the version is ${version}`);
  const lengthBytes = reader.u16('payload length');
  const next = readNamed(reader, 'next header', PROTOCOL_NAMES);
  const hopLimit = reader.u8('hop limit');
  const packet = reading.enter(
    blankPacket(
      trafficClass,
      flowLabel,
      hopLimit,
      readAddress(reader, 'source'),
      readAddress(reader, 'destination'),
    ),
  );
  trace?.close(describeEnds(packet));
  if (lengthBytes > reader.remaining) {
    reading.report(`the payload is given as ${lengthBytes} bytes, but there are ${reader.remaining}`);
  }
  readNextHeaders(reader.part(Math.min(lengthBytes, reader.remaining), 'payload'), reading, packet, next);
  if (reader.remaining > 0) reader.rest('trailing bytes');
}

/** An uncompressed packet, as far as it can be read. */
export function parseIpv6Packet(bytes: Uint8Array, trace?: Trace): Pick<Reading, 'packet' | 'fault'> {
  const reading = new Reading();
  try {
    readIpv6(new ByteReader(bytes, trace), reading);
  } catch (error) {
    reading.stop(error, trace);
  }
  return { packet: reading.packet, fault: reading.fault };
}
