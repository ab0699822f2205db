import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ChangeRunner } from './change-runner';

const REHEARSAL = {} as never;

/** Nodes that each hold one value, and a store that is written before any errand is carried out. */
class Plant {
  values = new Map([1, 2, 3].map((node) => [node, '00']));
  stored = '[]';
  runner = new ChangeRunner([]);
  nowMs = 0;
  /** What becomes of a write: it `works`, is `lost`, or takes effect `unanswered`. */
  fate = (node: number) => (node ? 'works' : 'lost');
  reachable = () => true;
  private pending = [];

  propose(wanted = 'ff', nodes = [1, 2, 3]) {
    const steps = nodes.map((node) => ({
      node,
      target: { setting: 'packetTtl' },
      wanted,
      holds: 'before',
      text: `Node ${node}`,
      hex: '',
    }));
    const change = this.runner.propose(
      this.runner.all.length + 1,
      { type: 'setting' },
      { title: '', steps, warnings: [] },
      ++this.nowMs,
    );
    this.runner.rehearsed(change, REHEARSAL, [], this.nowMs);
    return change.id;
  }

  apply(wanted?, nodes?) {
    this.runner.apply(this.propose(wanted, nodes), this.nowMs);
    return this;
  }

  /** Returns false once there is nothing to do. */
  step() {
    const wakeAtMs = this.runner.work(
      {
        canReach: this.reachable,
        handOver: () => {},
        read: ({ node }, onEnd) => this.pending.push(() => onEnd(this.values.get(node))),
        write: ({ node }, value, onEnd) =>
          this.pending.push(() => {
            const fate = this.fate(node);
            if (fate !== 'lost') this.values.set(node, value);
            onEnd(fate === 'unanswered' ? undefined : this.values.get(node));
          }),
      },
      this.nowMs,
    );
    const altered = this.runner.altered.map((change) => [change.id, change]);
    this.stored = JSON.stringify([
      ...new Map([...JSON.parse(this.stored).map((change) => [change.id, change]), ...altered]).values(),
    ]);
    this.runner.markStored();
    if (wakeAtMs < Infinity) this.nowMs = wakeAtMs;
    const errands = this.pending.splice(0);
    for (const errand of errands) errand();
    return errands.length > 0 || wakeAtMs < Infinity;
  }

  settle() {
    while (this.step());
    return [this.runner.all.at(-1).state, ...this.values.values()];
  }

  crash() {
    this.runner = new ChangeRunner(JSON.parse(this.stored));
    this.runner.resume(this.nowMs);
  }
}

describe('a change', () => {
  it('is confirmed by reading back, and can be undone', () => {
    const plant = new Plant().apply();
    expect(plant.settle()).toEqual(['confirmed', 'ff', 'ff', 'ff']);
    plant.runner.undo(1, 0);
    expect(plant.settle()).toEqual(['undone', '00', '00', '00']);
  });

  it('is retried, and after the third attempt undone', () => {
    const losing = (times: number) =>
      Object.assign(new Plant(), { fate: (node) => (node === 3 && times-- > 0 ? 'lost' : 'works') });
    expect(losing(2).apply().settle()).toEqual(['confirmed', 'ff', 'ff', 'ff']);
    expect(losing(3).apply().settle()).toEqual(['undone', '00', '00', '00']);
  });

  it('is stuck if its undoing is not confirmed either, until it is undone again', () => {
    const plant = Object.assign(new Plant(), { fate: (node) => (node === 2 ? 'unanswered' : 'works') });
    expect(plant.apply().settle()[0]).toBe('stuck');
    plant.fate = () => 'works';
    plant.runner.undo(1, 0);
    expect(plant.settle()).toEqual(['undone', '00', '00', '00']);
  });

  it('waits a minute for a way to its node', () => {
    const plant = Object.assign(new Plant(), { reachable: (node) => node !== 2 });
    expect(plant.apply().settle()).toEqual(['undone', '00', '00', '00']);
    expect(plant.nowMs).toBe(60_001);
  });

  it('needs a rehearsal, waits its turn, and is not undone from under a later one', () => {
    const plant = new Plant().apply();
    const { runner } = plant;
    expect(() => runner.apply(plant.propose('aa', [2]), 0)).toThrow('Change 1 is still applying');
    plant.settle();
    runner.apply(2, 99);
    plant.settle();
    expect(() => runner.undo(1, 0)).toThrow('Change 2 has since changed the same thing');
    const unrehearsed = runner.propose(3, { type: 'setting' }, { title: '', steps: [], warnings: [] }, 0);
    expect(() => runner.apply(unrehearsed.id, 0)).toThrow('is proposed, so it cannot be applied');
  });

  it('has lapsed if its node is found without it at the next arming', () => {
    const plant = new Plant().apply();
    plant.settle();
    plant.crash();
    expect(plant.settle()[0]).toBe('confirmed');
    plant.values.set(2, '00');
    plant.crash();
    expect(plant.settle()[0]).toBe('lapsed');
  });

  it('ends as its record says, whatever is lost and wherever the controller is killed', () => {
    const fates = fc.array(fc.constantFrom('works', 'lost', 'unanswered'), { maxLength: 14, size: 'max' });
    const property = fc.property(
      fates,
      fc.array(fc.integer({ min: 1, max: 6 }), { maxLength: 5 }),
      (list, lives) => {
        const next = list.values();
        const plant = Object.assign(new Plant(), { fate: () => next.next().value ?? 'works' }).apply();
        for (const steps of lives) {
          for (let i = 0; i < steps; i++) plant.step();
          plant.crash();
        }
        while (plant.settle()[0] === 'stuck') plant.runner.undo(1, 0);
        expect([
          ['confirmed', 'ff', 'ff', 'ff'],
          ['undone', '00', '00', '00'],
        ]).toContainEqual(plant.settle());
      },
    );
    fc.assert(property, { seed: 4, numRuns: 500 });
  });
});
