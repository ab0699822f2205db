import type { HeardFrame } from './driver';

/**
 * Tells a second sniffer's copy of a transmission from a retransmission, whose bytes are the same too.
 * A radio hears each transmission at most once, so its repeats always count. Between two radios, time decides:
 * the merger learns how far apart they report one transmission, and how much that varies.
 */

interface Transmission {
  key: string;
  first: HeardFrame;
  /** The first is the one that was delivered. */
  ears: string[];
}

/** Copies reach this machine within this time of each other. */
const WINDOW_US = 250_000;
const MOST_REMEMBERED = 4096;
const MOST_PAIRS = 1024;
const SAMPLES = { least: 8, most: 16 };
/** Stamps are off by less than a frame lasts. Arrivals vary with USB polling and the load on this machine. */
const LEAST_TOLERANCE_US = { stamped: 500, arrived: 60_000 };
/** So many different frames in a row that do not fit mean that a clock has moved. */
const MOST_MISFITS = 3;
const ACK_REQUEST = 0x20;

/** How one radio's times lie against another's. */
class Skew {
  private samplesUs: number[] = [];
  private readonly misfits = new Set<string>();

  fits(offsetUs: number, leastToleranceUs: number): boolean {
    const { length } = this.samplesUs;
    if (length < SAMPLES.least) return true;
    const sorted = this.samplesUs.toSorted((a, b) => a - b);
    const quantile = (share: number): number => sorted[Math.floor(share * length)] ?? 0;
    return Math.abs(offsetUs - quantile(0.5)) <= leastToleranceUs + 3 * (quantile(0.8) - quantile(0.2));
  }

  learn(offsetUs: number): void {
    this.misfits.clear();
    if (this.samplesUs.push(offsetUs) > SAMPLES.most) this.samplesUs.shift();
  }

  doubt(key: string): void {
    if (this.misfits.add(key).size === MOST_MISFITS) this.samplesUs = [];
  }
}

export class Merger {
  duplicates = 0;
  /** Oldest first. */
  private readonly recent = new Set<Transmission>();
  private readonly byBytes = new Map<string, Transmission[]>();
  private readonly skews = new Map<string, Skew>();

  /** False for a copy of a transmission that has been admitted. */
  admit(sniffer: number, frame: HeardFrame): boolean {
    this.forget(frame.arrivedUs - WINDOW_US);
    const ear = `${sniffer}/${frame.radio}`;
    const key = `${frame.fcs === 'bad' ? '!' : ' '}${Buffer.from(frame.bytes).toString('latin1')}`;
    const alike = this.byBytes.get(key) ?? [];
    const original = this.originalOf(frame, ear, alike);
    if (original) {
      original.ears.push(ear);
      this.duplicates++;
      return false;
    }
    const transmission = { key, first: frame, ears: [ear] };
    alike.push(transmission);
    this.byBytes.set(key, alike);
    this.recent.add(transmission);
    return true;
  }

  private originalOf(frame: HeardFrame, ear: string, alike: Transmission[]): Transmission | null {
    let doubted: Skew | null = null;
    for (const transmission of alike) {
      const { first, ears } = transmission;
      if (ears.includes(ear)) continue;
      if (first.channel !== null && frame.channel !== null && first.channel !== frame.channel) continue;
      const [firstEar = ''] = ears;
      const skew = this.skewOf(ear, firstEar);
      const offsetUs = (frame.timeUs - first.timeUs) * (ear < firstEar ? 1 : -1);
      const stamped = first.stamped && frame.stamped;
      // Arrival times are weak evidence, so they overrule equal bytes only where a retry is to be expected.
      const timeDecides = stamped || ((frame.bytes[0] ?? 0) & ACK_REQUEST) !== 0;
      if (!timeDecides || skew.fits(offsetUs, LEAST_TOLERANCE_US[stamped ? 'stamped' : 'arrived'])) {
        skew.learn(offsetUs);
        return transmission;
      }
      doubted = skew;
    }
    doubted?.doubt(alike[0]?.key ?? '');
    return null;
  }

  private skewOf(a: string, b: string): Skew {
    const pair = a < b ? `${a} ${b}` : `${b} ${a}`;
    if (this.skews.size > MOST_PAIRS) this.skews.clear();
    const skew = this.skews.get(pair) ?? new Skew();
    this.skews.set(pair, skew);
    return skew;
  }

  private forget(beforeUs: number): void {
    for (const transmission of this.recent) {
      if (transmission.first.arrivedUs >= beforeUs && this.recent.size < MOST_REMEMBERED) return;
      this.recent.delete(transmission);
      const alike = this.byBytes.get(transmission.key);
      alike?.shift();
      if (alike?.length === 0) this.byBytes.delete(transmission.key);
    }
  }
}
