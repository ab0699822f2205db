import { openCapture } from '../../formats/capture/read';
import type { Waits } from '../../links/waits';
import type { CapturedFrame } from '../../wire/captured-frame';

/** `elsewhere`: on another channel. `unfit`: this kind of sniffer cannot pass it on. */
export type Fate = 'sent' | 'elsewhere' | 'unfit';
export type Tally = Record<Fate, number>;

/** Where a capture is played to. */
export interface Outlet {
  /** False while no host is there to hear. */
  ready(): boolean;
  /** `clockUs` counts the capture's time from its first frame. Slow hosts hold it up. */
  send(frame: CapturedFrame, clockUs: number): Promise<Fate>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** Steps beyond these are a clock that was set, or two captures that were joined. */
const LONGEST_STEP_US = { back: 10e6, forward: 3600e6 };
const SEAM_US = 1e6;
/** Keeps a loop at full speed from spinning while the host listens to an empty channel. */
const EMPTY_PASS_MS = 100;
/** So that a slow speed stays within what a timer can hold. */
const LONGEST_WAIT_MS = 60_000;

/** Plays a capture at its own pace. Its time stands still while no host listens. */
export class Playback {
  private clockUs = 0;
  private latestUs: number | null = null;
  /** When the capture's first frame was due. */
  private originMs = 0;

  constructor(
    private readonly path: string,
    /** Infinity for as fast as the host reads. */
    private readonly speed: number,
    private readonly outlet: Outlet,
    private readonly waits: Waits,
  ) {}

  /** From the first frame to the last, or until the waits are ended. */
  async pass(): Promise<Tally> {
    const tally = { sent: 0, elsewhere: 0, unfit: 0 };
    if (this.latestUs !== null) this.clockUs += SEAM_US;
    const seamMs = this.latestUs === null ? 0 : SEAM_US / 1000 / this.speed;
    this.originMs = performance.now() + seamMs - this.dueMs();
    this.latestUs = null;
    for await (const batch of openCapture(this.path)) {
      for (const frame of batch) {
        this.advance(frame.timeUs);
        await this.turn();
        if (this.waits.isOver()) return tally;
        tally[frame.bytes.length === 0 ? 'unfit' : await this.outlet.send(frame, this.clockUs)]++;
      }
    }
    await this.outlet.flush();
    if (tally.sent === 0) await this.waits.pause(EMPTY_PASS_MS);
    return tally;
  }

  private dueMs(): number {
    return this.clockUs / 1000 / this.speed;
  }

  /** A frame that is a little out of order goes out at once. */
  private advance(timeUs: number): void {
    const stepUs = timeUs - (this.latestUs ?? timeUs);
    const seam = stepUs < -LONGEST_STEP_US.back || stepUs > LONGEST_STEP_US.forward;
    this.clockUs += seam ? SEAM_US : Math.max(0, stepUs);
    if (seam || stepUs >= 0) this.latestUs = timeUs;
  }

  private async turn(): Promise<void> {
    const { outlet, waits } = this;
    while (!waits.isOver()) {
      const startMs = performance.now();
      const earlyMs = this.speed === Infinity ? 0 : this.originMs + this.dueMs() - startMs;
      if (outlet.ready() && earlyMs <= 0) return;
      await outlet.flush();
      if (outlet.ready()) {
        await waits.until(() => !outlet.ready(), Math.min(earlyMs, LONGEST_WAIT_MS));
      } else {
        await waits.until(() => outlet.ready());
        this.originMs += performance.now() - startMs;
      }
    }
  }
}
