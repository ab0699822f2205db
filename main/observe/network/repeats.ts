import type { CapturedFrame } from '../../wire/captured-frame';
import type { MacFrame } from '../../wire/ieee802154/frame';
import type { Moment } from '../clock';

/** A `retry` was sent again. A `copy` is one transmission, heard by a second sniffer. */
export type Novelty = 'original' | 'retry' | 'copy';

/** The latest transmission of one frame. */
export interface Transmission {
  sequence: number | null;
  fingerprint: number;
  /** How many frames the sender had sent before. */
  ordinal: number;
  /** How often this one had been sent before. */
  repeats: number;
  moment: Moment;
  timeUs: number;
  asn: number | null;
  channel: number | null;
  /** One bit for each sniffer. */
  heardBy: number;
  answer: 'ack' | 'nack' | null;
}

/** Queues for several cells or priorities put other frames between a frame and its retry. */
const FRAMES_KEPT = 8;
const LONGEST_RETRY_S = 60;
/** With no sequence number, only a frame that follows at once can be told from a new one that reads the same. */
const LONGEST_UNNUMBERED_RETRY_S = 0.1;
/** Beyond half of the sequence numbers, a match is a wrap. */
const MOST_FRAMES_BETWEEN = 128;
/** At 250 kbit/s. */
const US_PER_BYTE = 32;

/** TSCH encrypts each attempt anew, so a secured payload counts by its length alone. */
export function fingerprintOf({ payload, security }: MacFrame, lengthBytes: number): number {
  let hash = lengthBytes;
  if (security) return hash;
  for (let i = 0; i < payload.length; i += 3) hash = (Math.imul(hash, 31) + (payload[i] ?? 0)) & 0x3fffffff;
  return hash;
}

export function snifferBit({ sniffer }: CapturedFrame): number {
  return 1 << (sniffer % 30);
}

export function isCopyOf(earlier: Transmission, frame: CapturedFrame): boolean {
  if (frame.asn !== null && earlier.asn !== null) return frame.asn === earlier.asn;
  if (frame.channel !== earlier.channel) return false;
  if ((earlier.heardBy & snifferBit(frame)) === 0) return true;
  // Merged files may not say who heard what, but no radio sends again before it has finished. Equal times
  // prove nothing, as a serial sniffer's frames are stamped in batches.
  const apartUs = Math.abs(frame.timeUs - earlier.timeUs);
  return apartUs > 0 && apartUs < (frame.bytes.length * US_PER_BYTE) / 4;
}

/** The last few frames from one sender to one destination. */
export class RecentFrames {
  private readonly frames: Transmission[] = [];
  private next = 0;

  find(sequence: number | null, fingerprint: number, ordinal: number, now: Moment): Transmission | undefined {
    const longestS = sequence === null ? LONGEST_UNNUMBERED_RETRY_S : LONGEST_RETRY_S;
    return this.frames.find(
      (earlier) =>
        earlier.sequence === sequence &&
        earlier.fingerprint === fingerprint &&
        ordinal - earlier.ordinal < MOST_FRAMES_BETWEEN &&
        now.atS - earlier.moment.atS <= longestS,
    );
  }

  put(transmission: Transmission, replaced: Transmission | undefined): void {
    this.frames[replaced ? this.frames.indexOf(replaced) : this.next++ % FRAMES_KEPT] = transmission;
  }
}
