import type { Plan } from '../../shared/model/plan';
import type { TimelineEntry } from '../../shared/model/simulation';

export type ControlEvent = Omit<TimelineEntry, 'atS'>;

/** What a controller wants done after it has been given bytes or the time. */
export interface Step {
  writes: { gateway: number; bytes: Uint8Array }[];
  events: ControlEvent[];
  /** When to call `wake`, unless bytes come first; `Infinity` if there is nothing to wait for. */
  wakeAtMs: number;
}

/** A controller does no I/O and reads no clock, so the same one can drive the twin or a serial port. */
export interface Controller {
  receive: (gateway: number, bytes: Uint8Array, nowMs: number) => Step;
  wake: (nowMs: number) => Step;
  /** The plan that it is keeping in force: a new object after each change. */
  readonly plan: Plan;
  readonly convergedMs: number | null;
  readonly serviceMs: number | null;
}
