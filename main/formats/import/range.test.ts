import { describe, expect, it } from 'vitest';
import { chooseRange } from './range';

const at = (...points: number[][]) => points.map(([x, y], id) => ({ id, x, y }));
const GRID = Array.from({ length: 100 }, (_, i) => [(i % 10) * 10, Math.floor(i / 10) * 10]);

describe('chooseRange', () => {
  it('bridges the widest gap, with a round figure', () => {
    expect(chooseRange(at([0, 0], [10, 0], [47, 0]))).toEqual({ rangeM: 40, connects: true });
  });

  it('gives a grid its diagonals', () => {
    expect(chooseRange(at(...GRID))).toEqual({ rangeM: 15, connects: true });
  });

  it('does not make a clique of the site for one far node', () => {
    expect(chooseRange(at(...GRID, [2000, 0]))).toEqual({ rangeM: 15, connects: false });
  });

  it('leaves a far node of a small site out of reach too', () => {
    expect(chooseRange(at(...GRID.slice(0, 7), [400, 300]))).toEqual({ rangeM: 20, connects: false });
  });

  it('has no answer for nodes on one spot', () => {
    expect(chooseRange(at([3, 3], [3, 3]))).toBeNull();
  });
});
