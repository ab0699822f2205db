import { FRAME_KINDS, UNDECODED_CAUSES } from '../../../shared/model/packets';
import type { Address, FrameKind, UndecodedCause } from '../../../shared/model/packets';
import { hexByteAt } from '../../wire/bytes';
import type { CapturedFrame } from '../../wire/captured-frame';
import type { Decoded } from '../dissect/decoded';

/** What a filter can ask about frames, as typed arrays with one place for each frame. */

export const KINDS = Object.keys(FRAME_KINDS) as FrameKind[];
export const CAUSES = Object.keys(UNDECODED_CAUSES) as UndecodedCause[];
const KIND_CODES = new Map(KINDS.map((kind, code) => [kind, code]));

export const FLAGS = { repeat: 1, secured: 2, decrypted: 4 } as const;
export const SHORT_ADDRESS_BYTES = 2;
export const LONG_ADDRESS_BYTES = 8;
const NO_PAN = -1;

/** Takes no memory until it is given a value: most sources fill few of these. */
export class OptionalColumn {
  private values: Float64Array | null = null;

  constructor(private readonly capacity: number) {}

  set(at: number, value: number | null): void {
    if (value !== null) this.values ??= new Float64Array(this.capacity).fill(NaN);
    if (this.values) this.values[at] = value ?? NaN;
  }

  /** NaN where there is no value, so that every comparison fails. */
  number(at: number): number {
    return this.values ? (this.values[at] ?? NaN) : NaN;
  }

  get(at: number): number | null {
    const value = this.number(at);
    return Number.isNaN(value) ? null : value;
  }
}

function hexWord(text: string, at: number): number {
  return (
    (hexByteAt(text, at) << 24) |
    (hexByteAt(text, at + 3) << 16) |
    (hexByteAt(text, at + 6) << 8) |
    hexByteAt(text, at + 9)
  );
}

/** Numbers and not a table of names, which damaged frames would fill without end. */
export class AddressColumn {
  /** 0 where the frame has no address. */
  readonly sizeBytes: Uint8Array;
  readonly high: Int32Array;
  readonly low: Int32Array;

  constructor(capacity: number) {
    this.sizeBytes = new Uint8Array(capacity);
    this.high = new Int32Array(capacity);
    this.low = new Int32Array(capacity);
  }

  set(at: number, address: Address | null): void {
    if (address === null) this.sizeBytes[at] = 0;
    else if (address.length === '0x0000'.length) {
      this.sizeBytes[at] = SHORT_ADDRESS_BYTES;
      this.low[at] = (hexByteAt(address, 2) << 8) | hexByteAt(address, 4);
    } else {
      this.sizeBytes[at] = LONG_ADDRESS_BYTES;
      this.high[at] = hexWord(address, 0);
      this.low[at] = hexWord(address, '00:00:00:00:'.length);
    }
  }
}

export class Columns {
  readonly number: Float64Array;
  readonly timeS: Float64Array;
  readonly lengthBytes: Uint32Array;
  /** A place in `KINDS`. */
  readonly kind: Uint8Array;
  /** 0, or one more than a place in `CAUSES`. */
  readonly cause: Uint8Array;
  readonly flags: Uint8Array;
  readonly source: AddressColumn;
  readonly destination: AddressColumn;
  readonly sourcePan: Int32Array;
  readonly destinationPan: Int32Array;
  readonly channel: OptionalColumn;
  readonly rssi: OptionalColumn;

  constructor(capacity: number) {
    this.number = new Float64Array(capacity);
    this.timeS = new Float64Array(capacity);
    this.lengthBytes = new Uint32Array(capacity);
    this.kind = new Uint8Array(capacity);
    this.cause = new Uint8Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.source = new AddressColumn(capacity);
    this.destination = new AddressColumn(capacity);
    this.sourcePan = new Int32Array(capacity);
    this.destinationPan = new Int32Array(capacity);
    this.channel = new OptionalColumn(capacity);
    this.rssi = new OptionalColumn(capacity);
  }

  set(at: number, frame: CapturedFrame, decoded: Decoded, repeat: boolean, timeS: number): void {
    const { mac, fault } = decoded;
    this.number[at] = frame.number;
    this.timeS[at] = timeS;
    this.lengthBytes[at] = frame.bytes.length;
    this.kind[at] = KIND_CODES.get(decoded.kind) ?? 0;
    this.cause[at] = fault ? CAUSES.indexOf(fault.cause) + 1 : 0;
    this.flags[at] =
      (repeat ? FLAGS.repeat : 0) |
      (mac?.security ? FLAGS.secured : 0) |
      (decoded.decrypted ? FLAGS.decrypted : 0);
    this.source.set(at, mac?.source ?? null);
    this.destination.set(at, mac?.destination ?? null);
    this.sourcePan[at] = mac?.sourcePan ?? NO_PAN;
    this.destinationPan[at] = mac?.destinationPan ?? NO_PAN;
    this.channel.set(at, frame.channel);
    this.rssi.set(at, frame.rssi);
  }
}

/** A compiled filter, or a part of one: whether the frame at a place passes. */
export type Test = (columns: Columns, at: number) => boolean;
