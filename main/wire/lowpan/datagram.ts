import { ByteReader, ByteWriter, hexOf, WireError, type Parsed } from '../bytes';
import { emitIpv6Packet } from '../ipv6/emit';
import type { Ipv6Packet } from '../ipv6/packet';
import { readIpv6, readNextHeaders, readUdpData } from '../ipv6/parse';
import type { Trace } from '../trace';
import { dispatchOf, DISPATCHES } from './dispatch';
import { emitHc1, readHc1 } from './hc1';
import { readIphc } from './iphc';
import { LowpanReading, type Link, type Tail } from './link';
import { emitCompressed, readNhc } from './nhc';
import { emitRouted, readRouted } from './paged';

/** A whole IPv6 packet as 6LoWPAN carries it: in one frame, or in fragments put together. */

/** Null if the packet is not compressed. */
function readCompressedHeaders(reader: ByteReader, reading: LowpanReading, link: Link): Tail | null {
  reading.place = '6LoWPAN';
  let page = 0;
  while (dispatchOf(reader.peek()) === 'page') {
    page = reader.u8('6LoWPAN page') & 0xf;
    reader.trace?.show(String(page));
  }
  if (page === 1) return readNhc(reader, reading, link, readRouted(reader, reading, link));
  const dispatch = dispatchOf(reader.peek());
  if (dispatch === 'hc1') return readHc1(reader, reading, link);
  if (dispatch === 'iphc') {
    return readNhc(reader, reading, link, readIphc(reader, reading, link, link.source, link.destination));
  }
  const byte = reader.u8('6LoWPAN dispatch');
  if (dispatch !== 'uncompressed') throw new WireError(`dispatch ${hexOf(byte, 2)} does not start a packet`);
  reader.trace?.show('uncompressed IPv6');
  return null;
}

/** As far as it can be read. */
export function parseDatagram(bytes: Uint8Array, link: Link, trace?: Trace): LowpanReading {
  const reader = new ByteReader(bytes, trace);
  const reading = new LowpanReading();
  try {
    const tail = readCompressedHeaders(reader, reading, link);
    if (!tail) readIpv6(reader, reading);
    else if (typeof tail.next === 'number') readNextHeaders(reader, reading, tail.packet, tail.next);
    else readUdpData(reader, reading, tail.packet, tail.next);
  } catch (error) {
    reading.stop(error, trace);
  }
  return reading;
}

/**
 * The size of the compressed headers at the start of a datagram, as sent and as fragment offsets count them
 * (RFC 6282, 2). No RFC says how 6LoRHs count; here they do not.
 */
export function measureHeaders(
  start: Uint8Array,
  link: Link,
  trace?: Trace,
): Parsed<{ sentBytes: number; expandedBytes: number }> {
  const reader = new ByteReader(start, trace);
  const reading = new LowpanReading();
  try {
    const tail = readCompressedHeaders(reader, reading, link);
    if (typeof tail?.next === 'object') {
      trace?.close(`${tail.next.sourcePort} → ${tail.next.destinationPort}`);
    }
  } catch (error) {
    reading.stop(error, trace);
  }
  if (reading.fault !== null) return { ok: false, error: reading.fault };
  return { ok: true, value: { sentBytes: reader.offset, expandedBytes: reading.expandedBytes } };
}

/** `6lorh` is IPHC with the RPL option, source route and tunnel as 6LoRHs. Throws a WireError for a misfit value. */
export function emitDatagram(
  packet: Ipv6Packet,
  link: Link,
  form: 'iphc' | '6lorh' | 'hc1' | 'uncompressed' = 'iphc',
): Uint8Array {
  const writer = new ByteWriter();
  if (form === 'iphc') emitCompressed(writer, packet, link, link.source, link.destination);
  else if (form === '6lorh') emitRouted(writer, packet, link);
  else if (form === 'hc1') emitHc1(writer, packet, link);
  else writer.u8(DISPATCHES.uncompressed.value).bytes(emitIpv6Packet(packet));
  return writer.finish();
}
