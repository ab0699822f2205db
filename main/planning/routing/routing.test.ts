import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arbitraryProject } from '../../../tests/support/networks';
import { problemOf } from '../problem';
import { cheapestPath } from './cheapest-path';
import { routeOver } from './route';

describe('against brute force', () => {
  it('a path is as cheap as Floyd and Warshall say', () => {
    fc.assert(
      fc.property(arbitraryProject({ lossy: true }), (project) => {
        const { topology, demands } = problemOf(project);
        const costOf = (arc) => 1 / arc.pdr + arc.to.id / 7;
        const best = topology.vertices.map((from) =>
          topology.vertices.map((to) => Math.min(...from.arcs.filter((arc) => arc.to === to).map(costOf))),
        );
        for (const k of best.keys()) {
          for (const row of best) for (const j of row.keys()) row[j] = Math.min(row[j], row[k] + best[k][j]);
        }
        for (const { sources, targets } of demands.filter(
          (demand) => demand.sources.length * demand.targets.length > 0,
        )) {
          const cost = cheapestPath(topology, { sources, targets }, costOf).reduce(
            (sum, arc) => sum + costOf(arc),
            0,
          );
          expect(cost).toBeCloseTo(
            Math.min(...sources.flatMap((a) => targets.map((b) => best[a.index][b.index]))),
            9,
          );
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('no fewer retries reach the target', () => {
    const pdr = fc.integer({ min: 55, max: 100 }).map((percent) => percent / 100);
    fc.assert(
      fc.property(fc.tuple(pdr, pdr, pdr), fc.constantFrom(0.8, 0.95, 0.999), (pdrs, target) => {
        let fewest = Infinity;
        for (let code = 0; code < 12 ** 3; code++) {
          const attempts = pdrs.map((_, i) => (Math.floor(code / 12 ** i) % 12) + 1);
          const reliability = pdrs.reduce((product, p, i) => product * (1 - (1 - p) ** attempts[i]), 1);
          if (reliability >= target) fewest = Math.min(fewest, attempts[0] + attempts[1] + attempts[2]);
        }
        expect(
          routeOver(
            pdrs.map((p) => ({ pdr: p })),
            target,
          ).cells,
        ).toBe(fewest);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});
