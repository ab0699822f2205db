import { LIMITS } from '../../../shared/limits';
import { counted, formatCount, listed } from '../../../shared/units';
import type { CapturedFrame } from '../../wire/captured-frame';
import { parseTap } from '../../wire/capture/tap';
import type { Convention } from './convention';
import { Interpreter, Tally, type RawFrame } from './interpreter';
import { LINK_TYPES, linkKindOf, linkNameOf, type LinkKind } from './link-types';
import { MOST_INTERFACES } from './pcapng-layout';
import { bytesOf, type CaptureInterface, type Packet, type PacketSink } from './records';
import { zepIn } from './zep-datagram';

/** The most frames that wait while the conventions of an interface are worked out. */
const MOST_HELD = 4096;
/** Link type 215: the preamble, the start-of-frame delimiter and the length. */
const PHY_HEADER_BYTES = 6;

const STATED = {
  0: { lengthByte: false, trailer: 'none', trailerBytes: 0 },
  2: { lengthByte: false, trailer: 'fcs', trailerBytes: 2 },
  4: { lengthByte: false, trailer: 'fcs', trailerBytes: 4 },
  ti: { lengthByte: false, trailer: 'ti', trailerBytes: 2 },
} satisfies Record<string, Convention>;

interface Source {
  kind: LinkKind;
  sniffer: number;
  interpreter: Interpreter;
}

/** Turns the packets of a capture into frames, in their order. */
export class FrameExtractor implements PacketSink {
  /** Frames met so far, and the bytes of their packets. */
  readonly found = { frames: 0, bytes: 0 };
  readonly linkTypes = new Set<number>();
  /** Packets that hold no frame, by link type. */
  readonly skipped = new Map<number, number>();
  private ready: CapturedFrame[] = [];
  private held: RawFrame[] = [];
  private sources: Source[] = [];
  private readonly undecided = new Set<Interpreter>();
  private readonly sniffers = new Map<number, number>();
  private readonly tally = new Tally();
  private readonly odd = { unusable: 0, untimed: 0, noChannel: 0 };
  private lastTimeUs = 0;

  section(): void {
    this.release();
    this.sources = [];
  }

  interface({ position, linkType, fcsBytes }: CaptureInterface): void {
    const kind = linkKindOf(linkType);
    // On a wired interface, the file's word on the FCS is about Ethernet's.
    const claim = {
      promised: linkType !== LINK_TYPES.withoutFcs,
      fcsBytes: kind === 'radio' ? fcsBytes : null,
    };
    const sniffer = kind === 'radio' ? this.snifferOf(position, -1) : 0;
    this.sources[position] = { kind, sniffer, interpreter: new Interpreter(claim, this.tally) };
    this.linkTypes.add(linkType);
  }

  packet(packet: Packet): void {
    const { position, linkType } = packet.from;
    const source = this.sources[position];
    this.lastTimeUs = packet.timeUs ?? this.lastTimeUs;
    let raw: RawFrame | null = null;
    if (source?.kind === 'radio') raw = this.fromRadio(packet, source);
    else if (source?.kind === 'network') raw = this.fromZep(packet, source);

    if (raw) this.accept(raw, packet);
    else if (source?.kind === 'radio') this.odd.unusable++;
    else this.skipped.set(linkType, (this.skipped.get(linkType) ?? 0) + 1);
  }

  /** Stops waiting for more samples. */
  release(): void {
    for (const interpreter of this.undecided) interpreter.decide();
    this.undecided.clear();
    for (const raw of this.held) this.ready.push(raw.interpreter.finish(raw));
    this.held = [];
  }

  take(): CapturedFrame[] {
    const { ready } = this;
    this.ready = [];
    return ready;
  }

  notes(): string[] {
    const { unusable, untimed, noChannel } = this.odd;
    const notes = this.tally.notes();
    if (noChannel > 0) {
      notes.push(`ZEP gives channel 0 for ${counted(noChannel, 'frame')}, which was taken to mean unknown.`);
    }
    if (untimed > 0) {
      notes.push(
        `The file gives no usable time for ${counted(untimed, 'frame')}; each took that of the packet before.`,
      );
    }
    if (unusable > 0) {
      notes.push(
        `Skipped ${counted(unusable, 'packet')} that cannot be a frame: empty, with a broken header, or longer than ${formatCount(LIMITS.frameBytes)} bytes.`,
      );
    }
    if (this.skipped.size > 0) notes.push(`Skipped ${this.skippedText()} with no IEEE 802.15.4 frame.`);
    return notes;
  }

  skippedText(): string {
    return listed(
      [...this.skipped].map(([linkType, packets]) => counted(packets, `${linkNameOf(linkType)} packet`)),
    );
  }

  private accept(raw: RawFrame, packet: Packet): void {
    const { frame, interpreter } = raw;
    this.found.frames++;
    this.found.bytes += packet.end - packet.start;
    if (packet.timeUs === null) this.odd.untimed++;
    const needed = interpreter.needs(raw);
    if (!needed && this.held.length === 0) {
      this.ready.push(interpreter.finish(raw));
      return;
    }
    // A copy, since frames that are far apart would each hold on to a whole chunk.
    frame.bytes = frame.bytes.slice();
    this.held.push(raw);
    if (needed) interpreter.study(raw);
    if (interpreter.undecided) this.undecided.add(interpreter);
    else this.undecided.delete(interpreter);
    if (this.undecided.size === 0 || this.held.length === MOST_HELD) this.release();
  }

  private fromRadio(packet: Packet, { sniffer, interpreter }: Source): RawFrame | null {
    const { from, view, end, missing } = packet;
    const tap = from.linkType === LINK_TYPES.tap ? parseTap(view, packet.start, end) : undefined;
    if (tap === null) return null;
    const start =
      packet.start + (tap?.length ?? (from.linkType === LINK_TYPES.withPhyHeader ? PHY_HEADER_BYTES : 0));
    // With a TAP header, even an empty frame says something: that a sniffer heard one.
    if (end - start < (tap ? 0 : 1) || end - start > LIMITS.frameBytes + 4) return null;

    const frame = this.frameOf(packet, bytesOf(view, start, end), sniffer);
    if (tap) {
      frame.channel = tap.channel;
      frame.rssi = tap.rssi;
      frame.lqi = tap.lqi;
      frame.asn = tap.asn;
    }
    return { frame, missing, stated: tap ? STATED[tap.fcsBytes] : null, zepUs: null, interpreter };
  }

  private fromZep(packet: Packet, { interpreter }: Source): RawFrame | null {
    const carried = zepIn(packet);
    if (!carried || carried.zep.frame.length === 0) return null;
    const { zep, missing } = carried;
    const frame = this.frameOf(packet, zep.frame, this.snifferOf(packet.from.position, zep.device));
    // The wired packet's own CRC says nothing of the frame.
    frame.fcs = 'unchecked';
    if (zep.channel === 0) this.odd.noChannel++;
    else frame.channel = zep.channel;
    return {
      frame,
      missing,
      stated: zep.trailer === 'ti' ? STATED.ti : null,
      zepUs: zep.timeUs,
      interpreter,
    };
  }

  private frameOf({ number, crcError }: Packet, bytes: Uint8Array, sniffer: number): CapturedFrame {
    return {
      number,
      timeUs: this.lastTimeUs,
      bytes,
      fcs: crcError ? 'bad' : 'unchecked',
      truncated: false,
      channel: null,
      rssi: null,
      lqi: null,
      asn: null,
      sniffer,
    };
  }

  /** The same position in a later section is the same sniffer, as when rotated files are joined. */
  private snifferOf(position: number, zepDevice: number): number {
    const key = position * 0x10001 + zepDevice + 1;
    const known = this.sniffers.get(key);
    if (known !== undefined) return known;
    // Further sniffers share the last number, so that any capture can be written again.
    if (this.sniffers.size < MOST_INTERFACES) this.sniffers.set(key, this.sniffers.size);
    return this.sniffers.size - 1;
  }
}
