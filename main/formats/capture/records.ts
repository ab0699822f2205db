import { NO_BYTES } from '../../wire/bytes';

/** What pcap and pcapng have in common: a stream of records, of which some are packets. */

/** The most that Wireshark and libpcap accept. */
export const MOST_PACKET_BYTES = 256 * 1024;

export interface CaptureInterface {
  /** Within its section, from 0. */
  position: number;
  linkType: number;
  /** As far as the file says. */
  fcsBytes: number | null;
}

export interface Packet {
  from: CaptureInterface;
  number: number;
  /** Null if the record has no time, or an impossible one. */
  timeUs: number | null;
  /** The packet lies from `start` to `end` in this view. */
  view: DataView;
  start: number;
  end: number;
  /** Bytes that were sent but not stored. */
  missing: number;
  crcError: boolean;
}

export interface PacketSink {
  /** No packet will come from the interfaces declared so far. */
  section: () => void;
  interface: (declared: CaptureInterface) => void;
  packet: (packet: Packet) => void;
}

/** Reading cannot go on, since the next record cannot be found. */
export class Damage extends Error {
  override readonly name = 'Damage';
}

/** Pieces that lie side by side in one buffer need no copy. */
function joined(pieces: Uint8Array[], length: number): Uint8Array {
  const [first] = pieces;
  let end = first?.byteOffset ?? 0;
  for (const { buffer, byteOffset, byteLength } of pieces) {
    if (buffer !== first?.buffer || byteOffset !== end) return Buffer.concat(pieces, length);
    end += byteLength;
  }
  return first ? new Uint8Array(first.buffer, first.byteOffset, length) : NO_BYTES;
}

/** Cuts chunks of any size into whole records. */
export abstract class RecordReader {
  /** How many packets have been read. */
  packets = 0;
  /** Where the first record that is still unread begins. */
  offset = 0;
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private neededBytes = 0;

  constructor(protected readonly sink: PacketSink) {}

  /** Whether a record has begun and not ended. */
  get midRecord(): boolean {
    return this.waitingBytes > 0;
  }

  push(chunk: Uint8Array): void {
    this.waiting.push(chunk);
    this.waitingBytes += chunk.length;
    if (this.waitingBytes < this.neededBytes) return;

    const bytes = joined(this.waiting, this.waitingBytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    for (;;) {
      this.neededBytes = this.lengthAt(view, at);
      if (at + this.neededBytes > bytes.length) break;
      this.read(view, at, at + this.neededBytes);
      at += this.neededBytes;
      this.offset += this.neededBytes;
    }
    this.waitingBytes = bytes.length - at;
    this.waiting = this.midRecord ? [bytes.subarray(at)] : [];
  }

  /** The length of the record, or of its header while that is incomplete. Throws Damage if it is absurd. */
  protected abstract lengthAt(view: DataView, start: number): number;

  protected abstract read(view: DataView, start: number, end: number): void;
}

export function bytesOf(view: DataView, start: number, end: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + start, end - start);
}
