import { describe, expect, it } from 'vitest';
import { example, run } from '../../tests/support/networks';
import { planProject } from '../planning/plan-project';

const paper = example('slicing-paper');
/** Node 10's three flows, with the slotframe left to the method. */
const nodeTen = (method) => ({
  ...paper,
  tsch: {},
  planner: { method },
  flows: paper.flows.filter((flow) => flow.from === 10),
});

describe("the slicing paper's network", () => {
  it("gets the paper's routes, repetitions and 19 slots for node 10", () => {
    const plan = planProject(nodeTen('paper'));
    expect(plan.slotframe).toBe(19);
    expect(plan.flows.map((flow) => flow.path)).toEqual([
      [10, 8, 2, 1],
      [10, 7, 6, 3, 1],
      [10, 9, 6, 4, 1],
    ]);
    expect(plan.flows.map((flow) => flow.repetitions)).toEqual([2, 3, 1]);
    expect(planProject(nodeTen('shortest')).flows.map((flow) => flow.path.join())).toEqual(
      Array(3).fill('10,8,2,1'),
    );
  });

  it.each([
    ['three flows', nodeTen('paper')],
    ['all five', paper],
  ])('meets every deadline with %s', (_, project) => {
    const { report } = run(project, 420);
    for (const [i, flow] of report.flows.entries()) {
      expect(flow.delivered).toBeGreaterThan(2000);
      expect(flow.deadlineMisses).toBe(0);
      expect(flow.worstGapMs).toBeLessThanOrEqual(project.flows[i].deadlineMs);
    }
  });

  it.each([1, 2, 3, 4])(
    "keeps flow 1's gap near 40 slots when node 8 fails, and node 9 untouched (seed %i)",
    (seed) => {
      const calm = run(paper, 90, seed);
      const { flows, simulation } = run(
        { ...paper, events: [{ atS: 60 + seed * 0.05, type: 'fail', node: 8 }] },
        90,
        seed,
      );
      expect(flows['flow-1'].worstGapMs).toBeGreaterThanOrEqual(350);
      expect(flows['flow-1'].worstGapMs).toBeLessThanOrEqual(450);
      expect(flows['flow-1'].lost).toBe(3);
      expect(flows['flow-2'].lost).toBeGreaterThan(0);
      for (const id of ['node-9-flow-1', 'node-9-flow-2']) expect(flows[id]).toEqual(calm.flows[id]);
      expect(simulation.plan.flows.filter((flow) => !flow.admitted || flow.path.includes(8))).toEqual([]);
    },
  );

  it('lasts longer on balanced routes than on shortest paths', () => {
    const [shortest, published, balanced] = ['shortest', 'paper', 'balanced'].map(
      (method) => run(nodeTen(method), 120).report,
    );
    expect([2, 8]).toContain(shortest.firstToDrain);
    expect(published.firstToDrain).toBe(6);
    expect(published.lifetimeDays).toBeGreaterThan(1.2 * shortest.lifetimeDays);
    expect(balanced.lifetimeDays).toBeGreaterThan(1.2 * shortest.lifetimeDays);
  });
});
