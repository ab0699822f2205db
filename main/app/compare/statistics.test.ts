import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { criticalT, estimate, summarise } from './statistics';

/** Pairs of uniform numbers made normal, after Box and Muller. */
function normals(count: number, seed: number): number[] {
  const uniform = fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })).map((n) => n / 2 ** 30);
  return fc
    .sample(fc.tuple(uniform, uniform), { numRuns: count, seed })
    .map(([u, v]) => Math.sqrt(-2 * Math.log(u)) * Math.cos(2 * Math.PI * v));
}

describe('Student’s t', () => {
  // The 0.975 column of the usual printed table.
  it.each([
    [1, 12.706],
    [2, 4.303],
    [3, 3.182],
    [4, 2.776],
    [5, 2.571],
    [9, 2.262],
    [10, 2.228],
    [19, 2.093],
    [30, 2.042],
    [60, 2.0],
    [100, 1.984],
    [1000, 1.962],
  ])('with %i degrees of freedom is %f', (freedom, t) => {
    expect(criticalT(freedom)).toBeCloseTo(t, 3);
  });
});

describe('an interval', () => {
  it('holds the true mean 95 times in 100, however few the seeds', () => {
    const experiments = 2000;
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 12 }), fc.integer({ min: -1000, max: 1000 }), (n, truth) => {
        const values = normals(experiments * n, truth).map((z) => truth + 7 * z);
        const hits = Array.from({ length: experiments }, (_, i) =>
          estimate(values.slice(i * n, (i + 1) * n)),
        ).filter(({ low, high }) => low! <= truth && truth <= high!).length;
        // Four standard errors of the share.
        expect(Math.abs(hits / experiments - 0.95)).toBeLessThan(0.02);
      }),
      { seed: 4, numRuns: 6 },
    );
  });

  it('needs two values, and counts those that there are', () => {
    const none = { halfWidth: null, low: null, high: null };
    expect(estimate([null, null])).toEqual({ count: 0, mean: null, ...none });
    expect(estimate([null, 3])).toEqual({ count: 1, mean: 3, ...none });
    expect(estimate([0.1, null, 0.1, 0.1])).toEqual({
      count: 3,
      mean: 0.1,
      halfWidth: 0,
      low: 0.1,
      high: 0.1,
    });
  });
});

describe('a paired difference', () => {
  it('is that of Student’s own example, the hours of sleep gained with two drugs', () => {
    const first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
    const second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
    const { low, difference } = summarise(second, first);
    expect(difference).toMatchObject({
      low: expect.closeTo(0.7001142, 6),
      high: expect.closeTo(2.4598858, 6),
      significant: true,
    });
    // Pairing finds what the two intervals, which overlap, would hide.
    expect(low).toBeLessThan(estimate(first).high!);
  });

  it('takes only the seeds where both have a value, and claims nothing without cause', () => {
    expect(summarise([1, null, 5], [null, 2, 3]).difference).toMatchObject({
      count: 1,
      mean: 2,
      significant: null,
    });
    expect(summarise([1, 2], [1, 2]).difference?.significant).toBe(false);
    expect(summarise([2, 5], [1, 2]).difference?.significant).toBe(false);
  });
});
