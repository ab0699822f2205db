import { describe, expect, it } from 'vitest';
import { linkOf, linksOf } from '../../../shared/model/links';
import type { TimelineEntry } from '../../../shared/model/simulation';
import { roundStep } from '../../components/round-step';
import { nameLines, placeLabels } from './labels';
import { latestEvents } from './latest-events';
import { backgroundLinks, BEST_LINKS_PER_NODE, hopsFromRoots } from './link-choice';
import { fitted, toScreen, toSite, zoomed } from './viewport';

describe('viewport', () => {
  const size = { width: 800, height: 600 };
  const margin = { x: 50, top: 20, bottom: 80 };

  it.each([15, 5000])('fills the map with a site %d m wide', (widthM) => {
    const corners = [
      { x: 3, y: 3 },
      { x: 3 + widthM, y: 4 },
    ];
    const viewport = fitted(corners, size, margin);
    expect(corners.map((corner) => Math.round(toScreen(viewport, corner).x))).toEqual([50, 750]);
  });

  it('centres a single node', () => {
    expect(toScreen(fitted([{ x: 9, y: 9 }], size, margin), { x: 9, y: 9 })).toEqual({ x: 400, y: 270 });
  });

  it('zooms about the pointer', () => {
    const [before, pointer] = [
      { pxPerM: 2, origin: { x: 10, y: 30 } },
      { x: 110, y: 70 },
    ];
    expect(toSite(zoomed(before, 4, pointer), pointer)).toEqual(toSite(before, pointer));
  });

  it('rounds the scale bar down to 1, 2 or 5', () => {
    expect([0.07, 1, 19, 340].map(roundStep)).toEqual([0.05, 1, 10, 200]);
  });
});

describe('links', () => {
  it('thins a dense room, and leaves every node its best links', () => {
    const nodes = Array.from({ length: 100 }, (_, id) => ({ id, x: id % 10, y: Math.floor(id / 10) }));
    const drawn = backgroundLinks(linksOf({ version: 1, stack: 'sdn-wise-tsch', nodes }));
    expect(drawn.length).toBeLessThanOrEqual(nodes.length * BEST_LINKS_PER_NODE);
    expect(new Set(drawn.flatMap(({ a, b }) => [a, b])).size).toBe(nodes.length);
  });

  it('counts hops towards the nearest root, over links that work both ways', () => {
    const links = [
      { a: 2, b: 1 },
      { a: 2, b: 3 },
      { a: 4, b: 3, pdr: 0, pdrBack: 1 },
    ].map(linkOf);
    expect(Object.fromEntries(hopsFromRoots([1], links))).toEqual({ 1: 0, 2: 1, 3: 2 });
  });
});

it('breaks a long name after its tag or between words', () => {
  expect(nameLines('TT-1 Tun', 'TT-1')).toEqual(['TT-1', 'Tun']);
  expect(nameLines('Pump 2', 'Pump 2')).toEqual(['Pump 2']);
  expect(nameLines('Gateway, control room', 'Gateway, control room')).toEqual(['Gateway,', 'control room']);
  expect(nameLines('x'.repeat(40), 'x'.repeat(40))).toEqual([`${'x'.repeat(16)}…`]);
});

it('keeps a failure among the latest events, however many reroutings follow it', () => {
  const kinds = ['service', 'incident', 'failover', 'link', 'replan', 'replan', 'replan'] as const;
  const timeline = kinds.map((kind, atS): TimelineEntry => ({
    atS,
    kind,
    message: '',
    nodes: [],
    flows: [],
  }));
  expect(latestEvents(timeline).map(({ atS }) => atS)).toEqual([1, 3, 4, 5, 6]);
  expect(latestEvents(timeline.slice(0, 3)).map(({ atS }) => atS)).toEqual([0, 1, 2]);
});

it('keeps a label off the lit route', () => {
  const at = { x: 0, y: 0 };
  expect(placeLabels([{ id: 1, at, text: 'TT', insistent: true }], 24, [at, { x: 0, y: 500 }]).get(1)).toBe(
    'above',
  );
});

it('moves crowded labels to a free side, and drops those with none', () => {
  const requests = [1, 2, 3, 4, 5].map((id) => ({ id, at: { x: 0, y: 0 }, text: 'TT', insistent: false }));
  expect([...placeLabels(requests, 24).values()]).toEqual(['below', 'above', 'right', 'left']);
});
