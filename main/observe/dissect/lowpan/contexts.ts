import type { Decoding } from '../../../../shared/model/sniffer';
import { counted } from '../../../../shared/units';
import {
  formatPrefix,
  isLinkLocal,
  isMulticast,
  parsePrefix,
  prefixOf,
  sameIpv6,
  sharedBytes,
  type Ipv6Address,
  type Prefix,
} from '../../../wire/ipv6/address';
import { innermost, type Ipv6Packet } from '../../../wire/ipv6/packet';
import { parseDatagram } from '../../../wire/lowpan/datagram';
import { CONTEXT_COUNT, type Context, type Link, type LowpanReading } from '../../../wire/lowpan/link';
import type { Dio } from '../../../wire/rpl/dio';

/**
 * The 6LoWPAN contexts. RPL networks seldom announce theirs, but it is nearly always the prefix in their DIOs,
 * and a checksum, which covers the whole addresses, tells whether that is right.
 */

interface Entry extends Context {
  origin: 'given' | 'announced' | 'prefix' | 'DODAG ID';
}

interface Usage {
  packets: number;
  /** While the context was unknown. */
  blind: number;
  good: number;
  bad: number;
}

/** A datagram as read with the contexts that suit it best. */
interface Fitted {
  reading: LowpanReading;
  link: Link;
  /** A context that only this datagram's checksum revealed. */
  found: { id: number; entry: Entry } | null;
}

const MAX_CANDIDATES = 8;
const GUESSED_BITS = 64;

function checksumOf({ packet }: LowpanReading): Ipv6Packet['checksum'] {
  return packet && innermost(packet).checksum;
}

function withContext(link: Link, id: number, context: Context): Link {
  return { ...link, contexts: link.contexts.with(id, context) };
}

/** A good checksum vouches for a prefix only if another prefix would spoil it. */
function checksumCovers(bytes: Uint8Array, link: Link, id: number, { address, bits }: Prefix): boolean {
  const other = { address: address.with(0, (address[0] ?? 0) ^ 0x80), bits };
  return checksumOf(parseDatagram(bytes, withContext(link, id, other))) !== 'good';
}

function isSettled(entry: Entry | undefined): boolean {
  return entry?.origin === 'given' || entry?.origin === 'announced';
}

export class Contexts {
  readonly entries = Array.from({ length: CONTEXT_COUNT }, (): Entry | undefined => undefined);
  /** The DODAG ID that was heard last. */
  root: Ipv6Address | null = null;
  private readonly usage = this.entries.map((): Usage => ({ packets: 0, blind: 0, good: 0, bad: 0 }));
  /** Prefixes from DIOs, the oldest first. */
  private readonly candidates: Entry[] = [];
  private readonly refused: number[] = [];

  constructor(given: Decoding['contexts']) {
    for (const { id, prefix } of given) {
      const parsed = parsePrefix(prefix);
      if (parsed) this.entries[id] = { ...parsed, guessed: false, origin: 'given' };
      else this.refused.push(id);
    }
  }

  /** Changes no state. Where the checksum fails, each prefix that was heard is tried for each open context. */
  fit(bytes: Uint8Array, link: Link): Fitted {
    const reading = parseDatagram(bytes, link);
    const checksum = reading.contextsUsed === 0 ? null : checksumOf(reading);
    if (checksum === null || checksum === 'good') return { reading, link, found: null };
    for (const [id, current] of this.entries.entries()) {
      if (!(reading.contextsUsed & (1 << id)) || isSettled(current)) continue;
      for (const candidate of this.candidates) {
        if (candidate.address === current?.address) continue;
        const entry = { ...candidate, guessed: false };
        const tried = withContext(link, id, entry);
        const again = parseDatagram(bytes, tried);
        if (checksumOf(again) === 'good' && checksumCovers(bytes, link, id, entry)) {
          return { reading: again, link: tried, found: { id, entry } };
        }
      }
    }
    return { reading, link, found: null };
  }

  learn(bytes: Uint8Array, { reading, link, found }: Fitted): void {
    if (found) this.entries[found.id] = found.entry;
    if (!reading.packet) return;
    const { payload, checksum } = innermost(reading.packet);
    for (let id = 0; reading.contextsUsed >> id !== 0; id++) {
      const [entry, usage] = [this.entries[id], this.usage[id]];
      if (!usage || !(reading.contextsUsed & (1 << id))) continue;
      usage.packets++;
      if (!entry) usage.blind++;
      else if (checksum === 'good' || checksum === 'bad') usage[checksum]++;
      if (entry?.guessed && checksum === 'good' && checksumCovers(bytes, link, id, entry)) {
        this.entries[id] = { ...entry, guessed: false };
      }
    }
    if (payload.type === 'rpl' && payload.message.type === 'dio') this.hearDio(payload.message);
    else if (
      payload.type === 'icmpv6' &&
      payload.message.type === 'router-advertisement' &&
      checksum !== 'bad'
    ) {
      for (const option of payload.message.options) {
        if (option.type !== 'context' || this.entries[option.id]?.origin === 'given') continue;
        this.entries[option.id] = {
          ...prefixOf(option.prefix.address, option.prefix.bits),
          guessed: false,
          origin: 'announced',
        };
      }
    }
  }

  notes(): string[] {
    const refusals = this.refused.map(
      (id) => `What was given for 6LoWPAN context ${id} is no prefix like fd00::/64, and was ignored.`,
    );
    return [
      ...refusals,
      ...this.usage.flatMap((usage, id) => (usage.packets > 0 ? noteOn(id, this.entries[id], usage) : [])),
    ];
  }

  private hearDio(dio: Dio): void {
    if (!this.root || !sameIpv6(this.root, dio.dodagId)) this.root = new Uint8Array(dio.dodagId);
    for (const option of dio.options) {
      if (option.type === 'prefix-information') this.consider(option.prefix.address, 'prefix');
    }
    this.consider(dio.dodagId, 'DODAG ID');
  }

  private consider(address: Ipv6Address, origin: Entry['origin']): void {
    if (address[0] === 0 || isLinkLocal(address) || isMulticast(address)) return;
    for (const known of this.candidates) if (sharedBytes(known.address, address) >= GUESSED_BITS / 8) return;
    const candidate = { ...prefixOf(address, GUESSED_BITS), guessed: true, origin };
    if (this.candidates.push(candidate) > MAX_CANDIDATES) this.candidates.shift();
    // Only context 0 is assumed with no proof. An advertised prefix is a better guess than a DODAG ID.
    const current = this.entries[0];
    if (!current || (current.guessed && current.origin === 'DODAG ID' && origin === 'prefix')) {
      this.entries[0] = candidate;
    }
  }
}

function noteOn(id: number, entry: Entry | undefined, usage: Usage): string[] {
  const name = `6LoWPAN context ${id}`;
  if (!entry) {
    return [
      `${name} is unknown, so addresses lack their prefix in ${counted(usage.blind, 'packet')}. Give the prefix to see them whole.`,
    ];
  }
  const prefix = formatPrefix(entry);
  if (isSettled(entry)) {
    return usage.good === 0 && usage.bad > 0
      ? [`${name} was ${entry.origin} as ${prefix}, but no checksum fits that prefix.`]
      : [];
  }
  const proof = entry.guessed ? 'No checksum confirms it.' : 'A checksum confirms it.';
  return [`${name} is taken to be ${prefix}, from the ${entry.origin} in a DIO. ${proof}`];
}
