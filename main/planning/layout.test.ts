import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linksOf } from '../../shared/model/links';
import { projectSchema, type Project } from '../../shared/model/project';
import { layOut } from './layout';

function site(size: number, pairs: number[][]): Project {
  const nodes = Array.from({ length: size }, (_, id) => ({ id }));
  return { version: 1, stack: 'sdn-wise-tsch', nodes, links: pairs.map(([a, b]) => ({ a, b })) };
}

function grid(width: number, height: number): Project {
  const ids = Array.from({ length: width * height }, (_, id) => id);
  const across = ids.filter((id) => id % width > 0).map((id) => [id - 1, id]);
  const down = ids.slice(width).map((id) => [id - width, id]);
  return site(ids.length, [...across, ...down]);
}

const apartM = ({ nodes }: Project, a: number, b: number) =>
  Math.hypot(nodes[a].x - nodes[b].x, nodes[a].y - nodes[b].y);

function closestM(project: Project) {
  let closest = Infinity;
  for (let a = 0; a < project.nodes.length; a++) {
    for (let b = 0; b < a; b++) closest = Math.min(closest, apartM(project, a, b));
  }
  return closest;
}

describe('layOut', () => {
  it('draws a chain straight, 30 m to a hop', () => {
    const chain = layOut(grid(6, 1));
    expect(apartM(chain, 2, 3)).toBeCloseTo(30, 0);
    expect(apartM(chain, 0, 5)).toBeCloseTo(150, 0);
  });

  it.each([
    [8, 8],
    [100, 50],
  ])('unfolds a grid of %i by %i', (width, height) => {
    const laid = layOut(grid(width, height));
    expect(Math.max(...laid.links.map(({ a, b }) => apartM(laid, a, b)))).toBeLessThan(75);
    expect(apartM(laid, 0, width * height - 1)).toBeGreaterThan(Math.hypot(width - 1, height - 1) * 30);
  });

  it('draws a weak link longer than a good one', () => {
    const links = [
      { a: 0, b: 1, pdr: 1 },
      { a: 1, b: 2, pdr: 0.3 },
    ];
    const laid = layOut({ ...site(3, []), links });
    expect(apartM(laid, 1, 2)).toBeGreaterThan(1.5 * apartM(laid, 0, 1));
  });

  it('finds room for every leaf of a large star', () => {
    const leaves = Array.from({ length: 400 }, (_, i) => [0, i + 1]);
    expect(closestM(layOut(site(401, leaves)))).toBeGreaterThan(11.5);
  });

  it('keeps unconnected parts clear of each other', () => {
    const laid = layOut(
      site(
        6,
        grid(2, 2).links.map(({ a, b }) => [a, b]),
      ),
    );
    for (const stray of [4, 5]) {
      for (const id of [0, 1, 2, 3]) expect(apartM(laid, stray, id)).toBeGreaterThan(29);
    }
  });

  it('keeps the links that the radio model gave before the move', () => {
    const nodes = [0, 40, 200].map((x, id) => ({ id, x, y: 0 }));
    const project: Project = { version: 1, stack: 'rpl', radio: { rangeM: 50, pdr: 0.9 }, nodes };
    expect(linksOf(layOut(project))).toEqual(linksOf(project));
  });

  it('gives any network the same valid layout every time, with no overlap', () => {
    const pair = fc.uniqueArray(fc.nat(29), { minLength: 2, maxLength: 2 });
    const pairs = fc.uniqueArray(pair, { selector: (ends) => ends.toSorted().join(), size: 'medium' });
    fc.assert(
      fc.property(pairs, (links) => {
        const laid = layOut(site(30, links));
        expect(projectSchema.safeParse(laid).success).toBe(true);
        expect(closestM(laid)).toBeGreaterThan(11.5);
        expect(layOut(site(30, links))).toEqual(laid);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});
