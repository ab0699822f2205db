import FlatQueue from 'flatqueue';

/** Simulated time. It jumps from one event to the next. */
export class Clock {
  nowMs = 0;
  private readonly events = new FlatQueue<() => void>();

  at(timeMs: number, action: () => void): void {
    if (timeMs < Infinity) this.events.push(action, Math.max(timeMs, this.nowMs));
  }

  /** Runs every event before `timeMs`. */
  runUntil(timeMs: number): void {
    for (
      let next = this.events.peekValue();
      next !== undefined && next < timeMs;
      next = this.events.peekValue()
    ) {
      this.nowMs = next;
      this.events.pop()?.();
    }
    this.nowMs = Math.max(this.nowMs, timeMs);
  }
}

/** An event that can be moved or called off. */
export class Timer {
  dueMs = Infinity;
  private setting = 0;

  constructor(
    private readonly clock: Clock,
    private readonly action: () => void,
  ) {}

  at(timeMs: number): void {
    if (timeMs === this.dueMs) return;
    const setting = ++this.setting;
    this.dueMs = timeMs;
    this.clock.at(timeMs, () => {
      if (setting !== this.setting) return;
      this.dueMs = Infinity;
      this.action();
    });
  }

  after(delayMs: number): void {
    this.at(this.clock.nowMs + delayMs);
  }

  /** Brings the event forward, but never puts it off. */
  within(delayMs: number): void {
    this.at(Math.min(this.dueMs, this.clock.nowMs + delayMs));
  }

  cancel(): void {
    this.at(Infinity);
  }
}
