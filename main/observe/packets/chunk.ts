import type { CapturedFrame } from '../../wire/captured-frame';
import type { Decoded, Recollection } from '../dissect/decoded';
import { Columns, FLAGS, OptionalColumn } from './columns';

/** The share of an arena that may stay empty. */
const SPARE = 1 / 16;
const FCS_STATES = ['unchecked', 'good', 'bad'] as const;
const FCS_BITS = 3;
const TRUNCATED = 4;
const REASSEMBLED = 8;

/** A run of frames that are kept and dropped together. Nothing in it is an object for each frame. */
export class Chunk {
  readonly columns: Columns;
  count = 0;
  usedBytes = 0;

  /** Each frame's bytes, followed by the datagram that it completed, if any. */
  private arena: Uint8Array;
  /** Where each frame begins in the arena, and where the last one ends. */
  private readonly offsets: Uint32Array;
  private readonly timeUs: Float64Array;
  private readonly marks: Uint8Array;
  private readonly sniffer: OptionalColumn;
  private readonly lqi: OptionalColumn;
  private readonly asn: OptionalColumn;
  private readonly decryptionAsn: OptionalColumn;

  constructor(
    readonly capacity: number,
    likelyBytes: number,
  ) {
    this.arena = new Uint8Array(Math.ceil(likelyBytes * (1 + SPARE / 2)));
    this.columns = new Columns(capacity);
    this.offsets = new Uint32Array(capacity + 1);
    this.timeUs = new Float64Array(capacity);
    this.marks = new Uint8Array(capacity);
    this.sniffer = new OptionalColumn(capacity);
    this.lqi = new OptionalColumn(capacity);
    this.asn = new OptionalColumn(capacity);
    this.decryptionAsn = new OptionalColumn(capacity);
  }

  get lastNumber(): number {
    return this.columns.number[this.count - 1] ?? 0;
  }

  add(frame: CapturedFrame, decoded: Decoded, repeat: boolean, timeS: number): void {
    const at = this.count++;
    this.columns.set(at, frame, decoded, repeat, timeS);
    this.timeUs[at] = frame.timeUs;
    this.marks[at] =
      FCS_STATES.indexOf(frame.fcs) |
      (frame.truncated ? TRUNCATED : 0) |
      (decoded.reassembled ? REASSEMBLED : 0);
    this.sniffer.set(at, frame.sniffer === 0 ? null : frame.sniffer);
    this.lqi.set(at, frame.lqi);
    this.asn.set(at, frame.asn);
    this.decryptionAsn.set(at, decoded.asn);
    this.append(frame.bytes);
    if (decoded.reassembled) this.append(decoded.reassembled);
    this.offsets[at + 1] = this.usedBytes;
  }

  /** Gives back the arena's spare room, once no more frames will come. */
  seal(): void {
    if (this.arena.length > this.usedBytes * (1 + SPARE)) this.arena = this.arena.slice(0, this.usedBytes);
  }

  frame(at: number): CapturedFrame {
    const marks = this.marks[at] ?? 0;
    return {
      number: this.columns.number[at] ?? 0,
      timeUs: this.timeUs[at] ?? 0,
      bytes: this.arena.subarray(this.offsets[at], this.frameEnd(at)),
      fcs: FCS_STATES[marks & FCS_BITS] ?? 'unchecked',
      truncated: (marks & TRUNCATED) !== 0,
      channel: this.columns.channel.get(at),
      rssi: this.columns.rssi.get(at),
      lqi: this.lqi.get(at),
      asn: this.asn.get(at),
      sniffer: this.sniffer.get(at) ?? 0,
    };
  }

  recollection(at: number): Recollection {
    const completes = ((this.marks[at] ?? 0) & REASSEMBLED) !== 0;
    return {
      asn: this.decryptionAsn.get(at),
      reassembled: completes ? this.arena.slice(this.frameEnd(at), this.offsets[at + 1]) : null,
    };
  }

  isRepeat(at: number): boolean {
    return ((this.columns.flags[at] ?? 0) & FLAGS.repeat) !== 0;
  }

  private frameEnd(at: number): number {
    return (this.offsets[at] ?? 0) + (this.columns.lengthBytes[at] ?? 0);
  }

  private append(bytes: Uint8Array): void {
    const needed = this.usedBytes + bytes.length;
    if (needed > this.arena.length) {
      const larger = new Uint8Array(2 * needed);
      larger.set(this.arena);
      this.arena = larger;
    }
    this.arena.set(bytes, this.usedBytes);
    this.usedBytes = needed;
  }
}
