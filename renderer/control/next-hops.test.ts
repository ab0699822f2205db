import { expect, it } from 'vitest';
import { nextHops } from './next-hops';

it('offers only hops that lead to the end without a loop, the shortest way first', () => {
  // A ring of 1, 2, 3, 4 and 5, with 6 hanging from 3.
  const pairs = [
    [1, 2],
    [2, 3],
    [3, 4],
    [4, 5],
    [5, 1],
    [3, 6],
  ] as const;
  const links = pairs.map(([a, b]) => ({ a, b, rssi: -70 }));
  const offered = (path: number[]) => nextHops(path, [1], links).map(({ id, hopsLeft }) => [id, hopsLeft]);
  expect(offered([3])).toEqual([
    [2, 1],
    [4, 2],
  ]);
  expect(offered([3, 4])).toEqual([[5, 1]]);
  expect(offered([3, 4, 5])).toEqual([[1, 0]]);
});
