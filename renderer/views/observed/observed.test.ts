import { expect, it } from 'vitest';
import type { ObservedLink, ObservedNode } from '../../../shared/model/observed';
import { edgesOf } from './observed-edges';
import { observedScales } from './scales';

const node = (address: string, parent: string | null = null) => ({ address, parent }) as ObservedNode;
const link = (from: string, to: string, attempts: number, retryRate: number) =>
  ({ from, to, attempts, retryRate }) as ObservedLink;

it('draws a pair once, by its worse direction, and does not judge it by a few frames', () => {
  const links = [link('b', 'a', 50, 0.1), link('a', 'b', 50, 0.4), link('c', 'a', 2, 0.5)];
  expect(edgesOf({ nodes: [node('a'), node('b', 'a'), node('c')], links })).toMatchObject([
    { a: 'a', b: 'b', children: ['b'], retryRate: 0.4 },
    { a: 'a', b: 'c', children: [], retryRate: null },
  ]);
});

it('shows both arrows of a loop, and none to a node that is not on the map', () => {
  const nodes = [node('a', 'b'), node('b', 'a'), node('c', 'gone'), node('d', 'd')];
  expect(edgesOf({ nodes, links: [] })).toMatchObject([{ a: 'a', b: 'b', children: ['a', 'b'] }]);
});

it('scales ranks to the network, leaving out the nodes that have left it', () => {
  const nodes = [256, 512, 768, 0xffff, 0xffff, 0xffff].map((rank) => ({ rank, frames: 1 }) as ObservedNode);
  const { steps, stepOf, format } = observedScales(nodes).rank;
  expect(steps).toEqual(['< 250', '≥ 250', '≥ 500', '≥ 1.5K', '≥ 2.5K']);
  expect([249, 256, 768, 0xffff].map(stepOf)).toEqual([0, 1, 2, 4]);
  expect(format(0xffff)).toBe('rank infinite');
});
