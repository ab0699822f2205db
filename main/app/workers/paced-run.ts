import type { Pace, SimulationUpdate } from '../../../shared/api';
import { LIMITS } from '../../../shared/limits';
import type { Incident } from '../../../shared/model/events';
import type { Plan } from '../../../shared/model/plan';
import type { HistoryPoint, HistorySubject } from '../../../shared/model/simulation';
import type { Simulation } from '../simulation';
import { nextUpdateAtMs } from './update-pace';

export type RunUpdate = Omit<SimulationUpdate, 'run'>;

export interface RunListener {
  update: (update: RunUpdate) => void;
  failed: (error: unknown) => void;
}

/** The thread reads its messages between slices, so this bounds the wait for an answer. */
const SLICE_MS = 20;
const SHORTEST_STEP_S = 0.01;
/** A quiet network can wake at any time, and a step cannot be interrupted. */
const LONGEST_STEP_S = 30;
/** A machine that falls further behind than this does not race to catch up. */
const MOST_LAG_MS = 250;
const UPDATE_INTERVAL_MS = 100;

/** Drives a simulation against the wall clock, in short slices. */
export class PacedRun {
  private timer: NodeJS.Timeout | undefined;
  private stepS = SHORTEST_STEP_S;
  private dueS: number;
  private slicedAtMs = performance.now();
  private nextUpdateAtMs = -Infinity;
  private measuredFrom: { wallMs: number; timeS: number };
  private sentPlan: Plan | undefined;

  constructor(
    private readonly simulation: Simulation,
    private pace: Pace,
    private readonly listener: RunListener,
  ) {
    this.dueS = simulation.timeS;
    this.measuredFrom = { wallMs: this.slicedAtMs, timeS: simulation.timeS };
    this.updateSoon();
  }

  setPace(pace: Pace): void {
    this.pace = pace;
    this.dueS = this.simulation.timeS;
    this.slicedAtMs = performance.now();
    this.measuredFrom = { wallMs: this.slicedAtMs, timeS: this.simulation.timeS };
    this.updateSoon();
  }

  inject(incident: Incident): void {
    this.simulation.inject(incident);
    this.stepS = SHORTEST_STEP_S;
    this.updateSoon();
  }

  history(subject: HistorySubject): HistoryPoint[] {
    return this.simulation.history(subject);
  }

  private get running(): boolean {
    return this.pace.running && this.simulation.timeS < LIMITS.simulatedS;
  }

  /** From a timer, so that the answer to a call goes first and a burst of calls shares one update. */
  private updateSoon(): void {
    this.nextUpdateAtMs = -Infinity;
    this.wakeIn(0);
  }

  private wakeIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      try {
        this.tick();
      } catch (error) {
        this.listener.failed(error);
      }
    }, delayMs);
  }

  private tick(): void {
    const behind = this.running && this.runSlice();
    if (!this.running || performance.now() >= this.nextUpdateAtMs) this.sendUpdate();
    if (this.running) this.wakeIn(behind ? 0 : SLICE_MS);
  }

  /** True if the slice ended with work still due. */
  private runSlice(): boolean {
    const { simulation } = this;
    const { speed } = this.pace;
    const startMs = performance.now();
    const pacedS =
      speed === null
        ? Infinity
        : Math.min(
            this.dueS + ((startMs - this.slicedAtMs) / 1000) * speed,
            simulation.timeS + (MOST_LAG_MS / 1000) * speed,
          );
    this.dueS = Math.min(pacedS, LIMITS.simulatedS);
    this.slicedAtMs = startMs;

    let nowMs = startMs;
    let reachedS = simulation.timeS;
    while (reachedS < this.dueS && nowMs - startMs < SLICE_MS) {
      const wholeStep = reachedS + this.stepS <= this.dueS;
      reachedS = wholeStep ? reachedS + this.stepS : this.dueS;
      simulation.advanceTo(reachedS);
      const tookMs = performance.now() - nowMs;
      nowMs += tookMs;
      if (tookMs > SLICE_MS / 2) this.stepS = Math.max(this.stepS / 2, SHORTEST_STEP_S);
      else if (wholeStep && tookMs < SLICE_MS / 8) this.stepS = Math.min(this.stepS * 2, LONGEST_STEP_S);
    }
    return reachedS < this.dueS;
  }

  private sendUpdate(): void {
    const { plan, timeS } = this.simulation;
    const startMs = performance.now();
    const elapsedS = (startMs - this.measuredFrom.wallMs) / 1000;
    const speed = this.running && elapsedS > 0 ? (timeS - this.measuredFrom.timeS) / elapsedS : 0;
    const report = this.simulation.report();
    this.listener.update({ running: this.running, speed, report, ...(plan !== this.sentPlan && { plan }) });
    this.sentPlan = plan;
    this.measuredFrom = { wallMs: startMs, timeS };
    this.nextUpdateAtMs = nextUpdateAtMs(startMs, UPDATE_INTERVAL_MS, report);
  }
}
