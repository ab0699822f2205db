import { BROADCAST_ADDRESS, type Address, type FrameKind } from '../../../shared/model/packets';
import type { HeaderOrder } from '../../../shared/model/project';
import { ByteReader, type Parsed } from '../../wire/bytes';
import type { MacFrame } from '../../wire/ieee802154/frame';
import {
  BROADCAST,
  HEADER_BYTES,
  HEADER_LAYOUTS,
  INITIAL_TTL,
  MAX_PACKET_BYTES,
  readHeader,
  wordAt,
  type Header,
} from '../../wire/sdn-wise/header';
import { PACKET_TYPES, parsePacket, type Dialect, type Packet } from '../../wire/sdn-wise/packet';
import { WINDOW_BYTES } from '../../wire/sdn-wise/window';
import type { Trace } from '../../wire/trace';
import { isZigbeeData } from './foreign';

/** Contiki's Rime header: a channel, the receiver unless it is a broadcast, and the sender. */
const RIME_BYTES = { none: 0, broadcast: 4, unicast: 6 };
const PLACINGS = Object.values(RIME_BYTES).flatMap((at) =>
  (['firmware', 'paper'] as const).map((order) => ({ at, order, layout: HEADER_LAYOUTS[order] })),
);
type Placing = (typeof PLACINGS)[number];

/** RFC 4944, 5.1, leaves first bytes below this to other protocols. */
const FIRST_LOWPAN_DISPATCH = 0x40;
const LONGEST_ROUTE_HOPS = 32;

const ORDER_NAMES: Record<HeaderOrder, string> = {
  firmware: "the public firmware's header order",
  paper: "the papers' header order",
};

/** Firmwares put a node's two bytes at either end of a long address, and in either order. */
function names(link: Address | null, node: number): boolean {
  if (link === null) return false;
  const digits = link.replace(/^0x|:/g, '');
  return [digits.slice(0, 4), digits.slice(-4)].some((part) => sameNode(parseInt(part, 16), node));
}

function sameNode(word: number, node: number): boolean {
  return word === node || word === ((node & 0xff) << 8) + (node >> 8);
}

/** How many of the addresses around a packet bear out its header. */
function agreement(mac: MacFrame, at: number, { src, dst, nextHop }: Header): number {
  const broadcast = mac.destination === BROADCAST_ADDRESS || at === RIME_BYTES.broadcast;
  const rimeNames = (node: number): boolean =>
    at > 0 && (sameNode(wordAt(mac.payload, 2), node) || sameNode(wordAt(mac.payload, at - 2), node));
  const receiver = broadcast
    ? dst === BROADCAST || nextHop === BROADCAST
    : nextHop !== 0 && (names(mac.destination, nextHop) || rimeNames(nextHop));
  return Number(receiver) + Number(src !== 0 && (names(mac.source, src) || rimeNames(src)));
}

/** After its windows, OpenPath has whole addresses, and OpenPathTSCH three bytes more. */
function dialectOf(packet: Uint8Array, headerOrder: HeaderOrder): Dialect {
  const afterWindows = packet.length - HEADER_BYTES - 1 - WINDOW_BYTES * (packet[HEADER_BYTES] ?? 0);
  return { headerOrder, tsch: afterWindows % 2 === 1 };
}

function traceRime(header: Uint8Array, trace: Trace): void {
  const reader = new ByteReader(header, trace);
  const unicast = header.length === RIME_BYTES.unicast;
  trace.open('Rime');
  reader.u16le('channel');
  if (unicast) reader.u16('receiver');
  reader.u16('sender');
  trace.close(unicast ? 'unicast' : 'broadcast');
}

function kindOf(code: number): FrameKind {
  const type = PACKET_TYPES[code] ?? 'data';
  return type === 'data' ? 'sdndata' : type === 'beacon' ? 'sdnbeacon' : type;
}

/**
 * SDN-WISE has no dispatch byte, so it is recognised by content: a length byte that fits, a known type, and
 * then addresses that agree with the link layer's, or a dialect that earlier packets established.
 */
export class SdnWiseLayer {
  /** The number of the first frame, by header order, use of Rime and network ID. */
  private readonly dialects = new Map<string, number>();
  private readonly seen = new Set<string>();

  /** Null if the payload is not SDN-WISE. */
  read(
    mac: MacFrame,
    number: number,
    learning: boolean,
    trace?: Trace,
  ): { kind: FrameKind; parsed: Parsed<Packet> } | null {
    const { payload } = mac;
    let best: Placing | null = null;
    let bestScore = 0;
    for (const placing of PLACINGS) {
      if (payload[placing.at + placing.layout.length] !== payload.length - placing.at) continue;
      const score = this.score(mac, placing, number);
      if (score > bestScore) [best, bestScore] = [placing, score];
    }
    if (!best) return null;

    const { at, order, layout } = best;
    const packet = payload.subarray(at);
    if (trace && at > 0) traceRime(payload.subarray(0, at), trace);
    const parsed = parsePacket(packet, dialectOf(packet, order), trace);
    // Where the network ID equals the length, either order fits, and the packet proves neither.
    if (learning && parsed.ok && packet[0] !== packet[1]) this.learn(best, parsed.value.net, number);
    return { kind: kindOf(packet[layout.type] ?? 0), parsed };
  }

  notes(): string[] {
    return [...this.seen].map((dialect) => `SDN-WISE was recognised by its content, in ${dialect}.`);
  }

  /** 0 rules the placing out. */
  private score(mac: MacFrame, placing: Placing, number: number): number {
    const { at, order, layout } = placing;
    const packet = mac.payload.subarray(at);
    if (packet.length < HEADER_BYTES || packet.length > MAX_PACKET_BYTES) return 0;
    if ((packet[layout.type] ?? 0) >= PACKET_TYPES.length) return 0;
    const header = readHeader(packet, layout);
    if (header.src === BROADCAST) return 0;

    const established = (this.dialects.get(dialectKey(placing, header.net)) ?? Infinity) <= number;
    if (established && packet[0] !== packet[1]) return 8;
    const agreeing = agreement(mac, at, header);
    if (established) return 4 + agreeing;
    if (!parsePacket(packet, dialectOf(packet, order)).ok) return 0;
    const usualTtl = header.ttl <= INITIAL_TTL && header.ttl >= INITIAL_TTL - LONGEST_ROUTE_HOPS;
    const unclaimed = (mac.payload[0] ?? 0) < FIRST_LOWPAN_DISPATCH && !isZigbeeData(mac);
    const signs = agreeing + Number(usualTtl) + Number(unclaimed);
    return signs >= 2 ? 1 + agreeing : 0;
  }

  private learn(placing: Placing, net: number, number: number): void {
    const key = dialectKey(placing, net);
    if (this.dialects.has(key)) return;
    this.dialects.set(key, number);
    this.seen.add(`${ORDER_NAMES[placing.order]}${placing.at > 0 ? ', after a Rime header' : ''}`);
  }
}

function dialectKey({ at, order }: Placing, net: number): string {
  return `${order} ${at > 0 ? 'rime' : 'bare'} ${net}`;
}
