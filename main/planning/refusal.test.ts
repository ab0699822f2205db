import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arbitraryProject, line, network } from '../../tests/support/networks';
import { planProject } from './plan-project';

const flowOf = (project, index = 0) => planProject(project).flows[index];

describe('refusals', () => {
  const crowd = (priorities) => priorities.map((priority) => ({ from: 3, to: 1, deadlineMs: 100, priority }));

  it('fall on the lowest priority, wherever it stands in the list', () => {
    const plan = planProject(network(line(3), crowd([3, 3, 2, 1, 1, 2])));
    expect(plan.flows.map((flow) => flow.admitted)).toEqual([false, false, true, true, true, true]);
  });

  it('never cost a higher priority a flow', () => {
    fc.assert(
      fc.property(arbitraryProject({ lossy: false }), (project) => {
        const urgent = project.flows.filter((flow) => flow.priority === 1);
        const alone = planProject({ ...project, planner: {}, flows: urgent });
        fc.pre(urgent.length > 0 && alone.flows.every((flow) => flow.admitted));
        const plan = planProject({ ...project, planner: {} });
        expect(plan.flows.filter((flow, i) => project.flows[i].priority === 1 && !flow.admitted)).toEqual([]);
      }),
      { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) },
    );
  });

  it.each([
    [
      'a crowded relay',
      network(line(3), crowd([1, 1, 1, 1, 3])),
      /bottleneck is node 2: \d+ of its \d+ slots/,
    ],
    [
      'too many hops',
      network(line(6), [{ from: 6, to: 1, deadlineMs: 40 }]),
      /bottleneck is its route: 5 hops.*70 ms/,
    ],
    [
      'too short a period',
      network(line(2), [{ from: 2, to: 1, deadlineMs: 900, periodMs: 5 }]),
      /with a period of 30 ms/,
    ],
    [
      'a baseline',
      network(line(6), [{ from: 6, to: 1, deadlineMs: 40 }], { planner: { method: 'paper' } }),
      /5 hops/,
    ],
  ])('for %s name the bottleneck, and a deadline that is then admitted', (_, project, cause) => {
    const index = project.flows.length - 1;
    const { admitted, reason, suggestedDeadlineMs, suggestedPeriodMs } = flowOf(project, index);
    expect(admitted).toBe(false);
    expect(reason).toMatch(cause);
    expect(reason).toMatch(/A deadline of .* would fit\.$/);
    Object.assign(project.flows[index], {
      deadlineMs: suggestedDeadlineMs,
      periodMs: suggestedPeriodMs ?? undefined,
    });
    expect(planProject(project).flows.filter((flow) => !flow.admitted)).toEqual([]);
  });

  it.each([
    [
      'a short fixed slotframe',
      network(line(3), [{ from: 3, to: 1 }], { tsch: { slotframe: 3 } }),
      'leaves 1 slot for flows, and the route needs 2',
    ],
    ['no root', network(line(2), [{ from: 2, to: 1 }], { roots: [] }), 'The network has no root.'],
    [
      'an island',
      network(
        [
          [1, 2],
          [3, 4],
        ],
        [{ from: 4, to: 1 }],
      ),
      'no route between node 4 and a root',
    ],
    [
      'two meshes',
      network(
        [
          [1, 2],
          [3, 4],
        ],
        [{ from: 4, to: 1 }],
        { roots: [1, 3] },
      ),
      'separate meshes',
    ],
    [
      'a long route',
      network(line(25), [{ from: 25, to: 1 }]),
      '24 hops, too many for an OpenPathTSCH packet',
    ],
    [
      'a large payload',
      network(line(2), [{ from: 2, to: 1, payloadBytes: 107 }]),
      '107 bytes is more than the 106',
    ],
    [
      'certainty on a lossy link',
      network(line(2, 0.99), [{ from: 2, to: 1, reliability: 1 }]),
      'No number of retries',
    ],
  ])('for %s give the cause and no deadline', (_, project, cause) => {
    const plan = planProject(project);
    expect(plan.flows[0]).toMatchObject({ admitted: false, path: [], suggestedDeadlineMs: null });
    expect(plan.flows[0].reason).toContain(cause);
    expect(plan.findings.some(({ rule, flows }) => rule === 'flow-refused' && flows[0] === 'f0')).toBe(true);
  });

  it('with a proven suggestion can take it without displacing an equal', () => {
    let taken = 0;
    fc.assert(
      fc.property(arbitraryProject({ lossy: true }), (project) => {
        const before = planProject(project).flows;
        const index = before.findIndex((flow) => flow.suggestionProven);
        if (index < 0) return;
        taken++;
        const { suggestedDeadlineMs, suggestedPeriodMs } = before[index];
        const changed = { ...project.flows[index], deadlineMs: suggestedDeadlineMs };
        changed.periodMs &&= suggestedPeriodMs ?? changed.periodMs;
        const after = planProject({ ...project, flows: project.flows.with(index, changed) }).flows;
        const kept = (i) =>
          i === index || (before[i].admitted && project.flows[i].priority <= changed.priority);
        expect(after.filter((flow, i) => kept(i) && !flow.admitted)).toEqual([]);
      }),
      { seed: 6, numRuns: Number(process.env.PROPERTY_RUNS ?? 30) },
    );
    expect(taken).toBeGreaterThan(10);
  });

  it('with one cause are told as one finding when there are many', () => {
    const { findings, flows } = planProject(network(line(3), crowd(Array(12).fill(3))));
    const refused = flows.filter((flow) => !flow.admitted).map((flow) => flow.id);
    expect(findings.filter(({ rule }) => rule === 'flow-refused')).toMatchObject([
      { flows: refused, nodes: [2] },
    ]);
  });

  it('do not happen to the longest route that a packet holds', () => {
    expect(flowOf(network(line(24), [{ from: 24, to: 1 }])).path).toHaveLength(24);
  });
});
