import { describe, expect, it } from 'vitest';
import { line, network } from '../../tests/support/networks';
import { planProject } from './plan-project';
import { telemetryFlows } from './telemetry';

describe('telemetry for a site with no flows', () => {
  it('comes from every node that can reach a root, and goes to the nearest', () => {
    const { flows, leftOut } = telemetryFlows(network([...line(4), [8, 9]], [], { roots: [1, 4] }));
    expect(flows.map(({ from, to }) => [from, to])).toEqual([
      [2, 1],
      [3, 4],
    ]);
    expect(leftOut).toEqual(['No flow for 2 nodes that cannot reach a root: node 8 and node 9.']);
  });

  it('lowers its reliability target before it leaves a node out', () => {
    const star = (count) =>
      network(
        Array.from({ length: count }, (_, i) => [1, i + 2, 0.96]),
        [],
      );
    expect(telemetryFlows(star(100)).flows.map((flow) => flow.reliability)).toEqual(Array(100).fill(0.99));
    expect(telemetryFlows(star(200)).flows.map((flow) => flow.reliability)).toEqual(Array(200).fill(0.95));
  });

  it('is as much as fits, and all of it is admitted', () => {
    const site = network(
      Array.from({ length: 300 }, (_, i) => [1, i + 2]),
      [],
    );
    const { flows, leftOut } = telemetryFlows(site);
    expect(planProject({ ...site, flows }).flows.filter((flow) => flow.admitted)).toHaveLength(249);
    expect(leftOut[0]).toContain('51 nodes that the schedule has no room for');
  });
});
