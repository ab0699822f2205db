import { describe, expect, it } from 'vitest';
import { markLabels } from './mark-labels';
import { storedPlots } from './stored-plots';

const labelsAt = (...places: number[]) =>
  markLabels(
    places.map((px, i) => ({ px, label: `#${i + 1}` })),
    300,
  );
const textsAt = (...places: number[]) => labelsAt(...places).map((label) => label?.text);

describe('the labels of changes', () => {
  it('stay apart where there is room', () => {
    expect(textsAt(50, 80, 200)).toEqual(['#1', '#2', '#3']);
  });

  it('become one where they would collide, in whatever order they come', () => {
    expect(textsAt(202, 50, 200, 201)).toEqual([undefined, '#2', '3 changes', undefined]);
  });

  it('take in a neighbour that the wider label reaches', () => {
    expect(textsAt(175, 200, 201)).toEqual(['3 changes', undefined, undefined]);
  });

  it('keep inside the chart', () => {
    expect(labelsAt(298, 299)[0]?.offsetPx).toBeLessThan(-25);
    expect(labelsAt(0, 1)[0]?.offsetPx).toBeGreaterThan(25);
  });

  it('do not count a mark that has no label', () => {
    expect(markLabels([{ px: 50 }, { px: 50, label: '#1' }], 300)).toEqual([
      undefined,
      { text: '#1', offsetPx: 0 },
    ]);
  });
});

describe('the battery chart', () => {
  const point = { atMs: 0, reports: 2, battery: 0.6, hops: 1, neighbours: 1, rssi: null, requests: 0 };
  const seriesOf = (only: typeof point & { lowestBattery?: number }) =>
    storedPlots({ firstMs: 0, stepMs: 1, points: [only], changes: [] }, 0, 1, '')[0]?.series;

  it('leads with the lowest for the whole network', () => {
    expect(seriesOf({ ...point, lowestBattery: 0.2 })).toEqual([
      { name: 'Lowest', points: [[0, 0.2]] },
      { name: 'Mean', points: [[0, 0.6]] },
    ]);
  });

  it('has one line for one node', () => {
    expect(seriesOf(point)).toEqual([{ name: 'Mean', points: [[0, 0.6]] }]);
  });
});
