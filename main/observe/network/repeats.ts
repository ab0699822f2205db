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
  /** How often each sniffer has heard the frame. Null while only `sniffer` has. */
  hearings: Map<number, number> | null;
  sniffer: number;
  /** One bit for each channel that it has been sent on. */
  channels: number;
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

export function channelBit(channel: number | null): number {
  return 1 << ((channel ?? 0) % 30);
}

/** Counts a hearing. It is a new attempt only if this sniffer has now heard more of them than any other. */
function isHeardAgain(earlier: Transmission, { sniffer }: CapturedFrame): boolean {
  if (!earlier.hearings && sniffer === earlier.sniffer) return false;
  earlier.hearings ??= new Map([[earlier.sniffer, earlier.repeats + 1]]);
  const count = (earlier.hearings.get(sniffer) ?? 0) + 1;
  earlier.hearings.set(sniffer, count);
  return count <= earlier.repeats + 1;
}

/** `overlapping` says whether two sniffers of this capture ever give the same transmission. */
export function isCopyOf(earlier: Transmission, frame: CapturedFrame, overlapping: boolean): boolean {
  if (frame.asn !== null && earlier.asn !== null) return frame.asn === earlier.asn;
  const elsewhere = frame.channel !== earlier.channel;
  // A sniffer whose clock is late gives its copy of one attempt after the next has hopped on.
  const late = (earlier.channels & channelBit(frame.channel)) !== 0;
  if (elsewhere && !late) return false;
  if (overlapping && isHeardAgain(earlier, frame)) return true;
  if (elsewhere) return false;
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
    for (const earlier of this.frames) {
      if (earlier.sequence !== sequence || earlier.fingerprint !== fingerprint) continue;
      if (ordinal - earlier.ordinal < MOST_FRAMES_BETWEEN && now.atS - earlier.moment.atS <= longestS) {
        return earlier;
      }
    }
    return undefined;
  }

  put(transmission: Transmission, replaced: Transmission | undefined): void {
    this.frames[replaced ? this.frames.indexOf(replaced) : this.next++ % FRAMES_KEPT] = transmission;
  }
}
