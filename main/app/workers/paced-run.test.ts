import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { Pace } from '../../../shared/api';
import { LIMITS } from '../../../shared/limits';
import type { Simulation } from '../simulation';
import { PacedRun, type RunUpdate } from './paced-run';

/** Wall time that the simulation has used up, on top of the fake timers' clock. */
let workedMs = 0;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 0 });
  workedMs = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => Date.now() + workedMs);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function start(pace: Pace, { costMsPerS = 0, reportBytes = 0, fromS = 0 } = {}) {
  const simulation = {
    timeS: fromS,
    costMsPerS,
    plan: { slotframe: 19 },
    advanceTo(timeS: number) {
      workedMs += (timeS - this.timeS) * this.costMsPerS;
      this.timeS = timeS;
    },
    inject: vi.fn(),
    report() {
      return { durationS: this.timeS, padding: 'x'.repeat(reportBytes) };
    },
  };
  const updates: RunUpdate[] = [];
  const failed = vi.fn();
  const run = new PacedRun(simulation as unknown as Simulation, pace, {
    update: (u) => updates.push(u),
    failed,
  });
  return { run, simulation, updates, failed };
}

function pass(wallMs: number) {
  const untilMs = performance.now() + wallMs;
  while (performance.now() < untilMs) vi.advanceTimersByTime(1);
}

describe('a paced run', () => {
  it('keeps to its speed, with ten updates a second', () => {
    const { simulation, updates } = start({ running: true, speed: 10 });
    pass(5000);
    expect(simulation.timeS).toBeCloseTo(50, 0);
    expect(updates).toHaveLength(51);
    expect(updates.at(-1)!.speed).toBeCloseTo(10);
  });

  it('sends fewer updates when reports are large', () => {
    const { updates } = start({ running: true, speed: 1 }, { reportBytes: 990_000 });
    pass(5000);
    expect(updates).toHaveLength(6);
  });

  it('sends one update after a pause, and does not count the pause when it resumes', () => {
    const { run, simulation, updates } = start({ running: true, speed: 10 });
    pass(1000);
    updates.length = 0;
    run.setPace({ running: false, speed: 10 });
    pass(5000);
    expect(updates).toMatchObject([{ running: false, speed: 0 }]);
    run.setPace({ running: true, speed: 10 });
    pass(1000);
    expect(simulation.timeS).toBeCloseTo(20, 0);
  });

  it('reports an incident even while paused, and sends the plan only when it is new', () => {
    const { run, simulation, updates } = start({ running: false, speed: 1 });
    pass(10);
    run.inject({ type: 'fail', node: 8 });
    pass(10);
    simulation.plan = { slotframe: 23 };
    run.inject({ type: 'recover', node: 8 });
    pass(10);
    expect(simulation.inject).toHaveBeenCalledWith({ type: 'fail', node: 8 });
    expect(updates.map(({ plan }) => plan?.slotframe)).toEqual([19, undefined, 23]);
  });

  it.each([0.01, 1, 400])(
    'yields after a short slice at full speed, if a second costs %d ms',
    (costMsPerS) => {
      const { simulation } = start({ running: true, speed: null }, { costMsPerS });
      for (let slice = 0; slice < 50; slice++) {
        const beforeMs = workedMs;
        vi.advanceTimersToNextTimer();
        expect(workedMs - beforeMs).toBeLessThan(35);
      }
      expect(simulation.timeS * costMsPerS).toBeGreaterThan(50 * 19);
    },
  );

  it('reports the speed achieved, and does not race to make up what it could not do', () => {
    const { simulation, updates } = start({ running: true, speed: 100 }, { costMsPerS: 100 });
    pass(10_000);
    expect(updates.at(-1)!.speed).toBeLessThanOrEqual(10.01);
    const behindS = simulation.timeS;
    simulation.costMsPerS = 0;
    pass(1000);
    expect(simulation.timeS - behindS).toBeLessThan(130);
  });

  it('stops at the limit and says so', () => {
    const { updates } = start({ running: true, speed: null }, { fromS: LIMITS.simulatedS - 1000 });
    pass(100);
    expect(updates.at(-1)).toMatchObject({ running: false, report: { durationS: LIMITS.simulatedS } });
    expect(vi.getTimerCount()).toBe(0);
  });

  it('stops when the twin throws', () => {
    const { simulation, failed } = start({ running: true, speed: null });
    simulation.advanceTo = () => {
      throw new Error('broken');
    };
    pass(100);
    expect(failed).toHaveBeenCalledExactlyOnceWith(new Error('broken'));
  });
});
