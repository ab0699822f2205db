import { describe, expect, it } from 'vitest';
import { line, network } from '../../tests/support/networks';
import { shortfalls } from './shortfalls';
import { verifySchedule } from './verify';

const project = network(line(6), [
  { id: 'up', from: 3, to: 1, deadlineMs: 60 },
  { id: 'far', from: 6, to: 5, deadlineMs: 200 },
  { id: 'near', from: 5, to: 4, deadlineMs: 200 },
]);
const cell = (flow, repetition, from, to, slot, channel) => ({ flow, repetition, from, to, slot, channel });

/** Worked out by hand. It has a retry, a repetition that wraps, and a channel used twice in slot 4. */
function schedule() {
  return {
    slotframe: 11,
    cells: [
      cell('up', 0, 3, 2, 10, 0),
      cell('up', 0, 2, 1, 2, 0),
      cell('up', 1, 3, 2, 4, 1),
      cell('up', 1, 3, 2, 5, 1),
      cell('up', 1, 2, 1, 7, 1),
      cell('far', 0, 6, 5, 4, 1),
      cell('near', 0, 5, 4, 5, 2),
    ],
  };
}

const edit = (index, change) => (edited) => Object.assign(edited.cells[index], change);

describe('the verifier', () => {
  it('passes a valid schedule that no planner made', () => {
    expect(verifySchedule(project, schedule())).toEqual([]);
  });

  it.each([
    ['a length that is not prime', (s) => (s.slotframe = 12), ['slotframe-length', 'gap']],
    ['a cell in a shared slot', edit(5, { slot: 1 }), ['cell-range']],
    ['a cell past the end', edit(5, { slot: 11 }), ['cell-range']],
    ['a channel that is not in use', edit(5, { channel: 4 }), ['cell-range']],
    ['a node in two cells', edit(6, { slot: 4 }), ['node-conflict']],
    ['neighbours on one channel', edit(6, { channel: 1 }), ['interference']],
    ['a link that does not exist', edit(5, { to: 1 }), ['no-link', 'interference', 'broken-route']],
    ['a missing hop', (s) => s.cells.splice(0, 1), ['broken-route']],
    ['a hop before its turn', edit(4, { slot: 3 }), ['latency', 'gap']],
    ['a slow repetition', edit(0, { slot: 6 }), ['latency']],
    ['a long gap inside the slotframe', edit(4, { slot: 9 }), ['gap']],
    ['a long gap round its end', edit(4, { slot: 6 }), ['gap']],
    ['an unknown flow', edit(5, { flow: 'other' }), ['unknown-flow']],
    [
      'another path than claimed',
      (s) => (s.flows = [{ id: 'far', admitted: true, path: [6, 4, 5] }]),
      ['broken-route'],
    ],
    [
      'cells of a refused flow',
      (s) => (s.flows = [{ id: 'far', admitted: false, path: [] }]),
      ['broken-route'],
    ],
  ])('finds %s', (_, change, rules) => {
    const edited = schedule();
    change(edited);
    expect([...new Set(verifySchedule(project, edited).map((finding) => finding.rule))]).toEqual(rules);
  });

  it('finds too few repetitions for a short period', () => {
    const hasty = { ...project, flows: project.flows.map((flow) => ({ ...flow, periodMs: 100 })) };
    expect(verifySchedule(hasty, schedule()).map((finding) => finding.flows)).toEqual([['far'], ['near']]);
  });

  it('says where and by how much', () => {
    const edited = schedule();
    edited.cells[4].slot = 6;
    expect(verifySchedule(project, edited)[0].evidence).toBe(
      '70 ms pass from slot 6 to slot 2; the deadline is 60 ms.',
    );
  });
});

describe('a valid schedule', () => {
  it('may still leave a flow without cells, or short of its reliability', () => {
    const lossy = {
      ...project,
      links: project.links.map((link) => ({ ...link, pdr: link.b === 3 ? 0.9 : 1 })),
    };
    lossy.flows = project.flows.map((flow) => ({ ...flow, reliability: 0.95 }));
    const edited = schedule();
    edited.cells.pop();
    expect(verifySchedule(lossy, edited)).toEqual([]);
    expect(shortfalls(lossy, edited).map(({ rule, evidence }) => [rule, evidence])).toEqual([
      ['flow-unserved', 'near.'],
      ['below-target', 'up (90 % arrive in their own cells).'],
    ]);
  });
});
