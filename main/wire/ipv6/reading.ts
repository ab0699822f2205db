import { NO_BYTES, WireError } from '../bytes';
import type { Trace } from '../trace';
import type { Ipv6Address } from './address';
import { PROTOCOLS, type ExtensionHeader } from './extension';
import type { Ipv6Packet, Ipv6Payload } from './packet';

const MAX_NESTED_PACKETS = 8;
const MAX_EXTENSION_HEADERS = 16;
const UNREAD: Ipv6Payload = { type: 'other', protocol: PROTOCOLS.none, data: NO_BYTES };

/** With an unread payload. */
export function blankPacket(
  trafficClass: number,
  flowLabel: number,
  hopLimit: number,
  source: Ipv6Address,
  destination: Ipv6Address,
): Ipv6Packet {
  return {
    trafficClass,
    flowLabel,
    hopLimit,
    source,
    destination,
    headers: [],
    payload: UNREAD,
    checksum: null,
    addressesKnown: true,
  };
}

/** A packet is filled in as it is read, so that all that precedes a fault is kept. */
export class Reading {
  /** The outermost. Null if not even its header could be read. */
  packet: Ipv6Packet | null = null;
  /** The place and the reason. */
  fault: string | null = null;
  /** What is being read now. */
  place = 'IPv6';
  /** An address rests on a guess, so a checksum that fails proves nothing. */
  guessed = false;
  private current: Ipv6Packet | null = null;
  private depth = 0;

  /** The first packet, or one inside the previous. */
  enter(packet: Ipv6Packet): Ipv6Packet {
    if (++this.depth > MAX_NESTED_PACKETS) {
      throw new WireError(`more than ${MAX_NESTED_PACKETS} packets are nested`);
    }
    if (this.current) this.current.payload = { type: 'ipv6', packet };
    this.packet ??= packet;
    this.current = packet;
    return packet;
  }

  addHeader(packet: Ipv6Packet, header: ExtensionHeader): void {
    if (packet.headers.length === MAX_EXTENSION_HEADERS) {
      throw new WireError(`there are more than ${MAX_EXTENSION_HEADERS} extension headers`);
    }
    packet.headers.push(header);
  }

  /** A fault that need not stop the reading. Only the first is kept. */
  report(reason: string): void {
    this.fault ??= `${this.place}: ${reason}`;
  }

  stop(error: unknown, trace?: Trace): void {
    if (!(error instanceof WireError)) throw error;
    this.report(error.message);
    trace?.closeAll();
  }
}
