import type { RplMessage } from '../rpl/message';
import type { Ipv6Address } from './address';
import type { ChecksumStatus } from './checksum';
import { PROTOCOLS, protocolOfExtension, type ExtensionHeader } from './extension';
import type { Icmpv6Message } from './icmpv6';
import type { RplInformation } from './options';
import type { Tcp } from './tcp';
import type { Udp } from './udp';

/** An IPv6 packet (RFC 8200), the same however 6LoWPAN carried it. */

export type Ipv6Payload =
  | Udp
  | Tcp
  | { type: 'icmpv6'; message: Icmpv6Message }
  | { type: 'rpl'; message: RplMessage }
  | { type: 'ipv6'; packet: Ipv6Packet }
  /** Another protocol, a piece of a fragmented packet, or what was too malformed to read. */
  | { type: 'other'; protocol: number; data: Uint8Array };

export interface Ipv6Packet {
  trafficClass: number;
  flowLabel: number;
  hopLimit: number;
  source: Ipv6Address;
  /** With a source route, the next hop: see `finalDestination`. */
  destination: Ipv6Address;
  /** 6LoWPAN routing headers (6LoRH) appear as the headers that they stand for. */
  headers: ExtensionHeader[];
  payload: Ipv6Payload;
  /** Of the UDP, TCP or ICMPv6 payload, else null. Emitting ignores it, and writes the right checksum. */
  checksum: ChecksumStatus | null;
  /** False if compression left out a prefix that is not known. Zeros stand in for it. */
  addressesKnown: boolean;
}

export const IPV6_HEADER_BYTES = 40;

/** A packet to emit. */
export function ipv6Packet(
  source: Ipv6Address,
  destination: Ipv6Address,
  payload: Ipv6Payload,
  more: Partial<Ipv6Packet> = {},
): Ipv6Packet {
  const checksum = payload.type === 'ipv6' || payload.type === 'other' ? null : 'good';
  return {
    trafficClass: 0,
    flowLabel: 0,
    hopLimit: 64,
    source,
    destination,
    headers: [],
    payload,
    checksum,
    addressesKnown: true,
    ...more,
  };
}

/** The packet inside any tunnels. */
export function innermost(packet: Ipv6Packet): Ipv6Packet {
  return packet.payload.type === 'ipv6' ? innermost(packet.payload.packet) : packet;
}

/** The outermost, which is the one that routers act on. It may have come as an option or as a 6LoRH. */
export function rplInformationOf(packet: Ipv6Packet): RplInformation | null {
  for (const header of packet.headers) {
    if (header.type !== 'hop-by-hop') continue;
    for (const option of header.options) if (option.type === 'rpl') return option;
  }
  return packet.payload.type === 'ipv6' ? rplInformationOf(packet.payload.packet) : null;
}

/** The RPL control message inside any tunnels. */
export function rplMessageOf(packet: Ipv6Packet): RplMessage | null {
  const { payload } = innermost(packet);
  return payload.type === 'rpl' ? payload.message : null;
}

/** The end of the source route, if there is one. Null behind a routing header of an unknown type. */
export function finalDestination(packet: Ipv6Packet): Ipv6Address | null {
  for (const header of packet.headers) {
    if (header.type === 'source-route' && header.segmentsLeft > 0) return header.addresses.at(-1) ?? null;
    if (header.type === 'routing' && header.segmentsLeft > 0) return null;
  }
  return packet.destination;
}

/** The protocol number of the extension header at `index`, or past the last, of the payload. */
export function protocolAt({ headers, payload }: Ipv6Packet, index: number): number {
  const header = headers[index];
  if (header) return protocolOfExtension(header);
  if (payload.type === 'other') return payload.protocol;
  return PROTOCOLS[payload.type === 'rpl' ? 'icmpv6' : payload.type];
}

/** Only a whole packet's payload can be read. An "atomic" fragment is whole (RFC 6946). */
export function isPiece(packet: Ipv6Packet): boolean {
  const last = packet.headers.at(-1);
  return last?.type === 'fragment' && (last.more || last.offsetBytes > 0);
}
