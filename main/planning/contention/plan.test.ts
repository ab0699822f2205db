import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../shared/input-error';
import { arbitraryProject, line, network } from '../../../tests/support/networks';
import { planProject } from '../plan-project';
import { telemetryFlows } from '../telemetry';

const csma = (links, flows, rest = {}) => network(links, flows, { stack: 'sdn-wise', ...rest });
const rules = (project) => planProject(project).findings.map(({ rule }) => rule);

describe('a plan with no slots', () => {
  it('prefers two good hops to one poor one, and allows each 3 retries', () => {
    const plan = planProject(csma([[1, 3, 0.3], ...line(3, 0.8)], [{ from: 3 }]));
    expect(plan).toMatchObject({ slotframe: 0, cells: [], packets: [], findings: [] });
    expect(plan.flows).toMatchObject([{ path: [3, 2, 1], worstLatencyMs: null, worstGapMs: null }]);
    expect(plan.flows[0].reliability).toBeCloseTo(0.9984 ** 2, 12);
  });

  it('takes the fewest expected transmissions that Floyd and Warshall find', () => {
    const property = fc.property(arbitraryProject({ lossy: true }), (drawn) => {
      const project = { ...drawn, stack: 'sdn-wise' };
      const ids = project.nodes.map(({ id }) => id);
      const hop = (p, q) =>
        1 / (project.links.find(({ a, b }) => a + b === p + q && a * b === p * q)?.pdr ?? 0);
      const best = Object.fromEntries(
        ids.map((p) => [p, Object.fromEntries(ids.map((q) => [q, hop(p, q)]))]),
      );
      for (const via of ids) {
        for (const p of ids) {
          for (const q of ids) best[p][q] = Math.min(best[p][q], best[p][via] + best[via][q]);
        }
      }
      const roots = project.nodes.filter(({ role }) => role === 'root').map(({ id }) => id);
      for (const [i, { path }] of planProject(project).flows.entries()) {
        const { from, to } = project.flows[i];
        const ends = (end, other) => (end === undefined ? roots.filter((root) => root !== other) : [end]);
        const least = Math.min(...ends(from, to).flatMap((p) => ends(to, from).map((q) => best[p][q])));
        const cost = path.slice(1).reduce((sum, id, k) => sum + hop(path[k], id), 0);
        expect(path.length > 0 ? cost : Infinity).toBeCloseTo(least, 4);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it('refuses a one-way link and a long payload, and keeps the findings that need no slots', () => {
    const project = csma(line(3), [{ from: 3 }, { from: 2, payloadBytes: 107, deadline: 5 }]);
    project.links[1].pdrBack = 0;
    const plan = planProject(project);
    expect(plan.flows.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('no route between node 3 and a root'),
      expect.stringContaining('107 bytes is more than the 106'),
    ]);
    expect(rules(project)).toEqual(['flow-refused', 'flow-refused', 'misspelt-field', 'unreachable']);
    expect(JSON.stringify(plan.findings)).not.toMatch(/slot/i);
  });

  it('routes a flow that will miss its target, and says so', () => {
    expect(rules(csma(line(2, 0.5), [{ from: 2, reliability: 0.95 }]))).toEqual(['below-target']);
    expect(rules(csma(line(2, 0.5), [{ from: 2, reliability: 0.9375 }]))).toEqual([]);
    expect(rules(csma(line(2, 0.2), [{ from: 2 }]))).toEqual(['lossy-route']);
  });

  it('tells when the traffic does not fit the channel', () => {
    // The longest frame and its acknowledgement take 4.8 ms, and node 2 has each packet twice.
    const every = (periodMs) => csma(line(3), [{ from: 3, periodMs, payloadBytes: 106 }]);
    expect(planProject(every(96)).nodes.map(({ load }) => load.toFixed(3))).toEqual([
      '0.050',
      '0.100',
      '0.100',
    ]);
    expect([96, 16].map(every).map(rules)).toEqual([[], ['channel-crowded']]);
    expect(planProject(every(9)).findings).toMatchObject([
      { rule: 'channel-overloaded', severity: 'error', nodes: [2], flows: ['f0'] },
    ]);
  });

  it('objects to an unknown route update on this stack only', () => {
    expect(() => planProject(csma(line(2), [], { routeUpdate: 'often' }))).toThrow(InputError);
    expect(rules(network(line(2), [], { routeUpdate: 'often' }))).toEqual([]);
  });

  it('gives an imported site more flows than a slotframe could hold', () => {
    const star = Array.from({ length: 300 }, (_, i) => [1, i + 2]);
    const { flows, leftOut } = telemetryFlows(csma(star, []));
    expect([flows.length, flows[0].to, leftOut]).toEqual([300, 1, []]);
  });
});
