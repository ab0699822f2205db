import { hexOf, NO_BYTES, WireError, type ByteReader, type ByteWriter } from '../bytes';
import { ADDRESS_BYTES, formatPrefix, isMulticast, type Ipv6Address } from '../ipv6/address';
import { PROTOCOL_NAMES } from '../ipv6/extension';
import { fitting, flag, readNamed } from '../ipv6/fields';
import { IPV6_HEADER_BYTES, protocolAt, type Ipv6Packet } from '../ipv6/packet';
import { describeEnds } from '../ipv6/parse';
import { blankPacket } from '../ipv6/reading';
import type { Trace } from '../trace';
import { dispatchOf, DISPATCHES } from './dispatch';
import {
  compressMulticast,
  compressUnicast,
  DERIVED,
  LINK_LOCAL,
  readMulticast,
  readPrefixedMulticast,
  readUnicast,
  WHOLE,
} from './iphc-address';
import type { Context, Link, LowpanReading, Origin, Tail } from './link';

/** The compressed IPv6 header (RFC 6282, 3). */

/** In place of a protocol number: the next header is compressed too. */
export const COMPRESSED = -1;

const NEXT_COMPRESSED = 0x0400;
const CONTEXT_IDS = 0x80;
const SOURCE_CONTEXT = 0x40;
const MULTICAST = 0x08;
const DESTINATION_CONTEXT = 0x04;
const CLASS_LEFT_OUT = 1;
const FLOW_LEFT_OUT = 2;
/** By their two bits. */
const HOP_LIMITS = [null, 1, 64, 255];
const TRAFFIC_BYTES = [4, 3, 1, 0];

function traceEncoding(trace: Trace, word: number): void {
  const unicast = ['whole', 'last 64 bits', 'last 16 bits', 'left out'];
  const multicast = [word & DESTINATION_CONTEXT ? '48 bits' : 'whole', '48 bits', '32 bits', '8 bits'];
  const unspecified = word & SOURCE_CONTEXT && ((word >> 4) & 3) === WHOLE;
  trace.show(hexOf(word, 4));
  trace.bits(
    'Class and flow',
    ['both sent', 'ECN and flow sent', 'class sent', 'left out'][(word >> 11) & 3] ?? '',
  );
  trace.bits('Next header', word & NEXT_COMPRESSED ? 'compressed' : 'sent');
  trace.bits('Hop limit', HOP_LIMITS[(word >> 8) & 3] ?? 'sent');
  trace.bits('Context identifiers sent', (word & CONTEXT_IDS) !== 0);
  trace.bits('Source uses a context', (word & SOURCE_CONTEXT) !== 0);
  trace.bits('Source', unspecified ? 'unspecified' : (unicast[(word >> 4) & 3] ?? ''));
  trace.bits('Multicast', (word & MULTICAST) !== 0);
  trace.bits('Destination uses a context', (word & DESTINATION_CONTEXT) !== 0);
  trace.bits('Destination', (word & MULTICAST ? multicast : unicast)[word & 3] ?? '');
}

/** The traffic class, above the 20 bits of the flow label. IPHC sends its two ECN bits first. */
function readTraffic(reader: ByteReader, form: number): number {
  const size = TRAFFIC_BYTES[form] ?? 0;
  if (size === 0) return 0;
  const value = reader.uint(size, 'class and flow');
  const first = value >>> (8 * size - 8);
  const trafficClass = (form === CLASS_LEFT_OUT ? 0 : (first & 0x3f) << 2) | (first >> 6);
  const flowLabel = form === FLOW_LEFT_OUT ? 0 : value & 0xfffff;
  reader.trace?.show(hexOf(value, 2 * size));
  reader.trace?.bits('Traffic class', trafficClass);
  reader.trace?.bits('Flow label', flowLabel);
  return (trafficClass << 20) | flowLabel;
}

function useContext(
  reading: LowpanReading,
  link: Link,
  id: number,
  name: string,
  trace?: Trace,
): Context | undefined {
  const context = link.contexts[id];
  reading.contextsUsed |= 1 << id;
  if (context?.guessed) reading.guessed = true;
  trace?.note(
    name,
    `${id}: ${context ? formatPrefix(context) : 'unknown'}${context?.guessed ? ', guessed' : ''}`,
  );
  return context;
}

export function readIphc(
  reader: ByteReader,
  reading: LowpanReading,
  link: Link,
  from: Origin,
  to: Origin,
): Tail {
  const { trace } = reader;
  reading.place = 'IPHC';
  trace?.open('IPv6, compressed (IPHC)');
  const word = reader.u16('encoding');
  if (dispatchOf(word >> 8) !== 'iphc') {
    throw new WireError(`${hexOf(word, 4)} does not start a compressed header`);
  }
  if (trace) traceEncoding(trace, word);
  const ids = word & CONTEXT_IDS ? reader.u8('context identifiers') : 0;
  if (word & CONTEXT_IDS) trace?.show(`source ${ids >> 4}, destination ${ids & 0xf}`);
  const traffic = readTraffic(reader, (word >> 11) & 3);
  const next = word & NEXT_COMPRESSED ? COMPRESSED : readNamed(reader, 'next header', PROTOCOL_NAMES);
  const hopLimit = HOP_LIMITS[(word >> 8) & 3] ?? reader.u8('hop limit');

  const sourceMode = (word >> 4) & 3;
  const unspecified = (word & SOURCE_CONTEXT) !== 0 && sourceMode === WHOLE;
  const sourcePrefix =
    word & SOURCE_CONTEXT && !unspecified
      ? useContext(reading, link, ids >> 4, 'source context', trace)
      : LINK_LOCAL;
  const source = unspecified
    ? new Uint8Array(ADDRESS_BYTES)
    : readUnicast(reader, sourceMode, sourcePrefix, from, 'source');

  const mode = word & 3;
  const stateful = (word & DESTINATION_CONTEXT) !== 0;
  const prefix = stateful ? useContext(reading, link, ids & 0xf, 'destination context', trace) : LINK_LOCAL;
  let destination: Ipv6Address;
  if (word & MULTICAST) {
    destination = stateful ? readPrefixedMulticast(reader, mode, prefix) : readMulticast(reader, mode);
  } else if (stateful && mode === WHOLE) {
    throw new WireError('a whole destination with a context is reserved');
  } else destination = readUnicast(reader, mode, prefix, to, 'destination');

  const packet = reading.enter(blankPacket(traffic >> 20, traffic & 0xfffff, hopLimit, source, destination));
  const underived =
    (sourceMode === DERIVED && from === null) || (mode === DERIVED && !(word & MULTICAST) && to === null);
  packet.addressesKnown = sourcePrefix !== undefined && prefix !== undefined && !underived;
  reading.expandedBytes += IPV6_HEADER_BYTES;
  trace?.close(describeEnds(packet));
  return { packet, next };
}

export function emitIphc(
  writer: ByteWriter,
  packet: Ipv6Packet,
  nextCompressed: boolean,
  link: Link,
  from: Origin,
  to: Origin,
): void {
  const unspecified = packet.source.every((byte) => byte === 0);
  const source = unspecified
    ? { mode: WHOLE, context: 0, inline: NO_BYTES }
    : compressUnicast(packet.source, link.contexts, from);
  const multicast = isMulticast(packet.destination);
  const destination = multicast
    ? compressMulticast(packet.destination, link.contexts)
    : compressUnicast(packet.destination, link.contexts, to);
  const ids = ((source.context ?? 0) << 4) | (destination.context ?? 0);

  const flowLabel = fitting(packet.flowLabel, 20, 'flow label');
  const service = fitting(packet.trafficClass, 8, 'traffic class') >> 2;
  const first = ((packet.trafficClass & 3) << 6) | service;
  const form =
    flag(flowLabel === 0, FLOW_LEFT_OUT) |
    flag(flowLabel === 0 ? first === 0 : service === 0, CLASS_LEFT_OUT);
  const trafficBytes = TRAFFIC_BYTES[form] ?? 0;
  const hops = Math.max(0, HOP_LIMITS.indexOf(packet.hopLimit));

  writer.u16(
    (DISPATCHES.iphc.value << 8) |
      (form << 11) |
      flag(nextCompressed, NEXT_COMPRESSED) |
      (hops << 8) |
      flag(ids !== 0, CONTEXT_IDS) |
      flag(source.context !== null, SOURCE_CONTEXT) |
      (source.mode << 4) |
      flag(multicast, MULTICAST) |
      flag(destination.context !== null, DESTINATION_CONTEXT) |
      destination.mode,
  );
  if (ids !== 0) writer.u8(ids);
  if (trafficBytes > 0) writer.uint(trafficBytes, first * 256 ** (trafficBytes - 1) + flowLabel);
  if (!nextCompressed) writer.u8(protocolAt(packet, 0));
  if (hops === 0) writer.u8(packet.hopLimit);
  writer.bytes(source.inline).bytes(destination.inline);
}
