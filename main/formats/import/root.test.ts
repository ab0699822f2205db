import { describe, expect, it } from 'vitest';
import { linkOf } from '../../../shared/model/links';
import { centralNode } from './root';

const IDS = [1, 2, 3, 4, 5, 6];
const centreOf = (...links: number[][]) =>
  centralNode(
    IDS,
    links.map(([a, b, pdr, pdrBack]) => linkOf({ a, b, pdr, pdrBack })),
  );

describe('centralNode', () => {
  it('takes the middle of the largest part', () => {
    expect(centreOf([1, 2], [4, 5], [5, 6])).toBe(5);
  });

  it('prefers good links to many, and ignores one-way links', () => {
    expect(centreOf([1, 2, 0.2], [1, 3, 0.2], [1, 4, 0.2], [2, 3], [3, 4], [1, 5, 1, 0], [1, 6, 1, 0])).toBe(
      3,
    );
  });
});
