import type { Project, RouteUpdate } from '../shared/model/project';

/**
 * The five networks of Meier's thesis on route updates. Its figures are lost, so these are reconstructions from
 * its text: node 1 sends node 5 a packet every 10 s from 30 s on, for five minutes.
 */

export const THESIS_DURATION_S = 300;
export const THESIS_SEEDS = Array.from({ length: 20 }, (_, i) => i + 1);
const AWAY = { x: 0, y: 500 };

/** What a timer loses depends on when in its period the route breaks, so the seeds spread that over three minutes. */
export function breakS(seed: number): number {
  return 60 + (180 * (seed - 0.5)) / THESIS_SEEDS.length;
}

interface Layout {
  title: string;
  /** Of nodes 1, 2, 3 and so on, in metres. The range is 50 m. */
  places: [x: number, y: number][];
  move?: (seed: number) => { atS: number; node: number; x: number; y: number };
}

// prettier-ignore
export const THESIS_NETWORKS: Layout[] = [
  { title: '1, a static line', places: [[0, 0], [40, 0], [80, 0], [120, 0], [160, 0]] },
  {
    title: '2, a static mesh',
    places: [[0, 0], [35, 20], [75, 20], [35, -20], [110, 0], [75, -20], [55, 55], [55, -55]],
  },
  {
    title: '3, the first relay leaves',
    places: [[0, 0], [40, 0], [20, 40], [60, 40], [80, 0]],
    move: (seed) => ({ atS: breakS(seed), node: 2, ...AWAY }),
  },
  {
    title: '4, a faster route appears',
    places: [[0, 0], [0, 45], [0, 90], [40, 110], [80, 0], [80, 90], [80, 45], [AWAY.x, AWAY.y]],
    move: () => ({ atS: 60, node: 8, x: 40, y: -10 }),
  },
  {
    title: '5, a far relay leaves',
    places: [[0, 0], [40, 0], [80, 0], [120, 0], [160, 0], [100, 40], [140, 40], [40, -40]],
    move: (seed) => ({ atS: breakS(seed), node: 4, ...AWAY }),
  },
];

export function thesisProject({ places, move }: Layout, routeUpdate: RouteUpdate, seed: number): Project {
  return {
    version: 1,
    stack: 'sdn-wise',
    routeUpdate,
    radio: { model: 'unit-disk', rangeM: 50 },
    nodes: places.map(([x, y], i) => ({ id: i + 1, x, y, ...(i === 0 && { role: 'root' }) })),
    flows: [{ id: 'readings', from: 1, to: 5, periodMs: 10_000, startS: 30 }],
    events: move ? [{ type: 'move', ...move(seed) }] : [],
  };
}
