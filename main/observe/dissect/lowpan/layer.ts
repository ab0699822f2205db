import type { Fault, FrameKind } from '../../../../shared/model/packets';
import type { Decoding } from '../../../../shared/model/sniffer';
import { counted } from '../../../../shared/units';
import { ByteReader, type Parsed } from '../../../wire/bytes';
import type { MacFrame } from '../../../wire/ieee802154/frame';
import { PROTOCOLS } from '../../../wire/ipv6/extension';
import { innermost, type Ipv6Packet } from '../../../wire/ipv6/packet';
import { measureHeaders, parseDatagram } from '../../../wire/lowpan/datagram';
import { dispatchOf } from '../../../wire/lowpan/dispatch';
import { parseEnvelope, type Envelope } from '../../../wire/lowpan/envelope';
import type { Fragment } from '../../../wire/lowpan/fragment';
import type { Link, LowpanReading } from '../../../wire/lowpan/link';
import { isAbort, type RecoverableFragment } from '../../../wire/lowpan/recoverable';
import type { Trace } from '../../../wire/trace';
import type { Piece } from './assembly';
import { Contexts } from './contexts';
import { Reassembler } from './reassembler';

interface LowpanResult {
  /** `fragment` for a fragment that completes nothing. */
  kind: FrameKind;
  ip: Ipv6Packet | null;
  /** The datagram that this fragment completed, still compressed. */
  reassembled: Uint8Array | null;
  fault: Fault | null;
}

function kindOf(packet: Ipv6Packet | null): FrameKind {
  const payload = packet && innermost(packet).payload;
  if (!payload) return 'ipv6';
  if (payload.type === 'other') return payload.protocol === PROTOCOLS.icmpv6 ? 'icmpv6' : 'ipv6';
  if (payload.type !== 'rpl') return payload.type;
  const { type } = payload.message;
  if (type === 'dis' || type === 'dio' || type === 'dao') return type;
  return type === 'dao-ack' ? 'daoack' : 'rpl';
}

function faultOf(detail: string | null): Fault | null {
  return detail === null ? null : { cause: 'malformed-payload', detail };
}

function resultOf({ packet, fault }: LowpanReading, reassembled: Uint8Array | null): LowpanResult {
  return { kind: kindOf(packet), ip: packet, reassembled, fault: faultOf(fault) };
}

function withoutPacket(kind: FrameKind, detail: string | null = null): LowpanResult {
  return { kind, ip: null, reassembled: null, fault: faultOf(detail) };
}

function pieceOf(
  fragment: Fragment | RecoverableFragment,
  body: Uint8Array,
  link: Link,
  trace?: Trace,
): Parsed<Piece> {
  const { offsetBytes, datagramBytes } = fragment;
  const piece = { offsetBytes, bytes: body, spanBytes: body.length, datagramBytes };
  let headerBytes = 0;
  if (fragment.type === 'first') {
    const headers = measureHeaders(body, link, trace);
    if (!headers.ok) return headers;
    headerBytes = headers.value.sentBytes;
    piece.spanBytes += headers.value.expandedBytes - headerBytes;
    if (Math.min(piece.spanBytes, body.length) > fragment.datagramBytes) {
      return {
        ok: false,
        error: `Fragment: it runs to byte ${piece.spanBytes} of a datagram of ${fragment.datagramBytes}`,
      };
    }
  }
  if (trace) new ByteReader(body.subarray(headerBytes), trace).rest('fragment data');
  return { ok: true, value: piece };
}

/** Each hop's copy is put together by itself, as any other packet shows once for each hop. */
function keyOf(mac: MacFrame, { mesh }: Envelope, fragment: Fragment | RecoverableFragment): string {
  const size = fragment.type === 'recoverable' ? '' : fragment.datagramBytes;
  return [mac.source, mac.destination, mesh?.originator, fragment.tag, size].join();
}

/** 6LoWPAN and all above it. Both ways to read give null for a payload that is not 6LoWPAN. */
export class LowpanLayer {
  private readonly contexts: Contexts;
  private readonly reassembler = new Reassembler();

  constructor(contexts: Decoding['contexts']) {
    this.contexts = new Contexts(contexts);
  }

  /** It learns contexts and collects fragments, so frames must come in their order. */
  read(mac: MacFrame, timeUs: number): LowpanResult | null {
    if (!dispatchOf(mac.payload[0])) return null;
    const parsed = parseEnvelope(mac.payload);
    if (!parsed.ok) return withoutPacket('unknown', parsed.error);
    const { fragment, body } = parsed.value;
    const link = this.linkOf(mac, parsed.value);
    if (!fragment) return resultOf(this.learnFrom(body, link), null);
    if (fragment.type === 'recoverable-ack') return withoutPacket('fragment');

    const key = keyOf(mac, parsed.value, fragment);
    if (fragment.type === 'recoverable' && isAbort(fragment)) {
      this.reassembler.drop(key);
      return withoutPacket('fragment');
    }
    const piece = pieceOf(fragment, body, link);
    if (!piece.ok) return withoutPacket('fragment', piece.error);
    const datagram = this.reassembler.add(key, piece.value, timeUs);
    return datagram ? resultOf(this.learnFrom(datagram, link), datagram) : withoutPacket('fragment');
  }

  /** Reads a frame again, with the contexts that are known by now. It changes no state. */
  reread(mac: MacFrame, reassembled: Uint8Array | null, trace?: Trace): LowpanResult | null {
    if (!dispatchOf(mac.payload[0])) return null;
    const parsed = parseEnvelope(mac.payload, trace);
    if (!parsed.ok) return withoutPacket('unknown', parsed.error);
    const { fragment, body } = parsed.value;
    const link = this.linkOf(mac, parsed.value);
    if (!fragment) return resultOf(this.explain(body, link, trace), null);
    if (fragment.type === 'recoverable-ack') return withoutPacket('fragment');

    if (!reassembled) {
      const piece = pieceOf(fragment, body, link, trace);
      return withoutPacket('fragment', piece.ok ? null : piece.error);
    }
    if (trace) new ByteReader(body, trace).rest('fragment data');
    trace?.addBuffer('Reassembled', reassembled);
    return resultOf(this.explain(reassembled, link, trace), reassembled);
  }

  /** What was guessed or is unknown, in plain sentences. */
  notes(): string[] {
    const notes = this.contexts.notes();
    const { crowdedOut } = this.reassembler;
    if (crowdedOut > 0) {
      notes.push(
        `Too many fragmented packets were unfinished at once, so reassembly gave up on ${counted(crowdedOut, 'packet')}.`,
      );
    }
    return notes;
  }

  private linkOf(mac: MacFrame, { mesh }: Envelope): Link {
    const { entries, root } = this.contexts;
    return {
      source: mesh?.originator ?? mac.source,
      destination: mesh?.finalDestination ?? mac.destination,
      contexts: entries,
      root,
    };
  }

  private learnFrom(datagram: Uint8Array, link: Link): LowpanReading {
    const fitted = this.contexts.fit(datagram, link);
    this.contexts.learn(datagram, fitted);
    return fitted.reading;
  }

  private explain(datagram: Uint8Array, link: Link, trace?: Trace): LowpanReading {
    const fitted = this.contexts.fit(datagram, link);
    return trace ? parseDatagram(datagram, fitted.link, trace) : fitted.reading;
  }
}
