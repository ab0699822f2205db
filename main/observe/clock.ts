import type { CapturedFrame } from '../wire/captured-frame';

/** When something was heard, and in which frame. */
export interface Moment {
  frame: number;
  /** Since the first frame. It never runs backwards. */
  atS: number;
  /** The same, less the spells in which nothing at all was heard: the sniffer may have been off. */
  listenedS: number;
}

/** A smaller step back is the disagreement of two sniffers; a larger one is a clock that was set. */
const CLOCK_RESET_S = 60;
const LONGEST_PAUSE_S = 20;

/** Turns the timestamps of a capture into a time that can be reasoned with. */
export class CaptureClock {
  now: Moment = { frame: 0, atS: 0, listenedS: 0 };
  startUs: number | null = null;
  resets = 0;
  private shiftS = 0;

  advance({ number, timeUs }: CapturedFrame): Moment {
    this.startUs ??= timeUs;
    const { atS, listenedS } = this.now;
    const stepS = (timeUs - this.startUs) / 1e6 + this.shiftS - atS;
    if (stepS < -CLOCK_RESET_S) {
      this.shiftS -= stepS;
      this.resets++;
    }
    this.now = {
      frame: number,
      atS: stepS > 0 ? (timeUs - this.startUs) / 1e6 + this.shiftS : atS,
      listenedS: listenedS + Math.min(Math.max(stepS, 0), LONGEST_PAUSE_S),
    };
    return this.now;
  }
}
