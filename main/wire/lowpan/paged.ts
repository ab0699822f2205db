import { NO_BYTES, type ByteReader, type ByteWriter } from '../bytes';
import { ADDRESS_BYTES, formatIpv6, sameIpv6, type Ipv6Address } from '../ipv6/address';
import type { RplInformation } from '../ipv6/options';
import { finalDestination, type Ipv6Packet } from '../ipv6/packet';
import { describeEnds } from '../ipv6/parse';
import { blankPacket } from '../ipv6/reading';
import type { Trace } from '../trace';
import { DISPATCHES } from './dispatch';
import { readIphc } from './iphc';
import type { Link, LowpanReading, Origin, Tail } from './link';
import { emitCompressed } from './nhc';
import {
  coalesce,
  compressHops,
  emitRoutingHeader,
  parseRoutingHeader,
  startsRoutingHeader,
} from './routing-header';

/** Page 1 (RFC 8025): between 6LoRHs and the IPv6 headers that they stand for (RFC 8138, 3.2). */

/** The 6LoRHs of one packet. They precede its IP-in-IP or IPHC header. */
interface Preamble {
  information: RplInformation | null;
  suffixes: Uint8Array[];
}

function hopsOf({ suffixes }: Preamble, source: Ipv6Address): Ipv6Address[] {
  let previous = source;
  return suffixes.map((suffix) => (previous = coalesce(previous, suffix)));
}

/** The first of `route` is the next hop. */
function addHeaders(
  packet: Ipv6Packet,
  { information }: Preamble,
  route: Ipv6Address[],
  trace?: Trace,
): void {
  if (information) packet.headers.push({ type: 'hop-by-hop', options: [information] });
  const [next = packet.destination, ...addresses] = route;
  packet.destination = next;
  if (addresses.length === 0) return;
  packet.headers.push({ type: 'source-route', segmentsLeft: addresses.length, addresses });
  trace?.note('source route', route.map(formatIpv6).join(' → '));
}

/** Reads from the first 6LoRH to the end of the IPHC header. */
export function readRouted(reader: ByteReader, reading: LowpanReading, link: Link): Tail {
  const { trace } = reader;
  let preamble: Preamble = { information: null, suffixes: [] };
  let [from, to]: [Origin, Origin] = [link.source, link.destination];
  const endingAtInner: Ipv6Packet[] = [];
  reading.place = '6LoRH';
  while (startsRoutingHeader(reader.peek())) {
    const header = parseRoutingHeader(reader);
    if (header.type === 'rpl') preamble.information = header;
    else if (header.type === 'hops') preamble.suffixes.push(...header.suffixes);
    else if (header.type === 'tunnel') {
      // With no source route, a tunnel ends at the root on the way up, and at the inner destination going down (7).
      const source = coalesce(link.root, header.encapsulator);
      const hops = hopsOf(preamble, source);
      const down = hops.length === 0 && preamble.information?.down === true;
      const outer = reading.enter(blankPacket(0, 0, header.hopLimit, source, coalesce(link.root, NO_BYTES)));
      outer.addressesKnown =
        link.root !== null || (header.encapsulator.length === ADDRESS_BYTES && (down || hops.length > 0));
      addHeaders(outer, preamble, hops, trace);
      if (down) endingAtInner.push(outer);
      else trace?.note('tunnel', describeEnds(outer));
      [from, to] = [source, down ? to : (hops.at(-1) ?? link.root)];
      preamble = { information: null, suffixes: [] };
    }
  }
  const tail = readIphc(reader, reading, link, from, to);
  const { packet } = tail;
  const route = hopsOf(preamble, packet.source);
  const last = route.at(-1);
  if (last && !sameIpv6(last, packet.destination)) route.push(packet.destination);
  addHeaders(packet, preamble, route, trace);
  for (const outer of endingAtInner.reverse()) {
    if (outer.payload.type === 'ipv6') outer.destination = outer.payload.packet.destination;
  }
  return tail;
}

/** Emits what 6LoRHs can say of a packet, and gives what is left for IPHC. */
function emitPreamble(
  writer: ByteWriter,
  packet: Ipv6Packet,
  link: Link,
): { rest: Ipv6Packet; tunnelled: boolean } {
  const headers = [...packet.headers];
  const [option, ...others] = headers[0]?.type === 'hop-by-hop' ? headers[0].options : [];
  const information = option?.type === 'rpl' && !option.projected && others.length === 0 ? option : null;
  if (information) headers.shift();
  // A 6LoRH lists only the hops that are still ahead.
  const route = headers[0]?.type === 'source-route' ? headers[0] : null;
  const ahead = route ? route.addresses.slice(route.addresses.length - route.segmentsLeft) : [];
  if (route) headers.shift();

  const { payload, source, destination } = packet;
  const tunnel =
    payload.type === 'ipv6' && headers.length === 0 && packet.trafficClass === 0 && packet.flowLabel === 0;
  const hops = [destination, ...ahead];
  const implied = tunnel && (information?.down ? payload.packet.destination : link.root);
  if (!tunnel || (ahead.length === 0 && implied && sameIpv6(implied, destination))) hops.pop();
  for (const header of compressHops(source, hops)) emitRoutingHeader(writer, header);
  if (information) emitRoutingHeader(writer, information);
  if (!tunnel) {
    return {
      rest: {
        ...packet,
        headers,
        destination: route ? (finalDestination(packet) ?? destination) : destination,
      },
      tunnelled: false,
    };
  }

  // Wireshark reads the encapsulator only if it is whole or left out.
  const encapsulator = link.root && sameIpv6(source, link.root) ? NO_BYTES : source;
  emitRoutingHeader(writer, { type: 'tunnel', hopLimit: packet.hopLimit, encapsulator });
  return { rest: emitPreamble(writer, payload.packet, link).rest, tunnelled: true };
}

export function emitRouted(writer: ByteWriter, packet: Ipv6Packet, link: Link): void {
  const { rest, tunnelled } = emitPreamble(writer.u8(DISPATCHES.page.value | 1), packet, link);
  // Stacks disagree on where a tunnelled packet's identifiers would be derived from, so they are sent.
  emitCompressed(writer, rest, link, tunnelled ? null : link.source, tunnelled ? null : link.destination);
}
