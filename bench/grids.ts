import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { mersenne } from 'pure-rand/generator/mersenne';
import { flowsOf } from '../shared/model/defaults';
import type { Plan } from '../shared/model/plan';
import type { Project, ProjectFlow } from '../shared/model/project';

/** Square grids under load, for the benchmarks and the capacity test. */

export interface GridShape {
  side: number;
  root: 'centre' | 'corner';
  /** Of an inner node. */
  neighbours: 4 | 8;
}

const SPACING_M = 30;
const DEADLINES_MS = { steps: [500, 2500, 500], any: [500, 2500, 10] } as const;

export interface Offer {
  /** `steps` draws 0.5, 1, 1.5, 2 or 2.5 s; `any` draws any whole number of slots in that range. */
  deadlines: keyof typeof DEADLINES_MS;
  /**
   * What a flow counts for. `cells` is the root's cells that it needs in the longest slotframe, 251 slots, over
   * the 249 that can carry flows. `rate` is one slot per deadline, as if no slotframe had to be filled.
   */
  measure: 'cells' | 'rate';
  load: number;
  seed: number;
}

function weightOf(deadlineMs: number, measure: Offer['measure']): number {
  return measure === 'rate' ? 10 / deadlineMs : Math.ceil(2510 / deadlineMs) / 249;
}

export function grid({ side, root, neighbours }: GridShape): Project {
  const rootIndex = root === 'corner' ? 0 : (side / 2) * (side + 1);
  return {
    version: 1,
    stack: 'sdn-wise-tsch',
    tsch: { channels: 16 },
    radio: { rangeM: SPACING_M * (neighbours === 4 ? 1.2 : 1.6) },
    nodes: Array.from({ length: side * side }, (_, i) => ({
      id: i + 1,
      role: i === rootIndex ? 'root' : 'mote',
      x: (i % side) * SPACING_M,
      y: Math.floor(i / side) * SPACING_M,
    })),
  };
}

/** Adds flows from random nodes to the root, with random priorities, until they reach the load. */
export function loadedGrid(shape: GridShape, { deadlines, measure, load, seed }: Offer): Project {
  const project = grid(shape);
  const random = mersenne(seed);
  const motes = project.nodes.filter((node) => node.role !== 'root');
  const to = project.nodes.find((node) => node.role === 'root')?.id;
  const [low, high, step] = DEADLINES_MS[deadlines];
  const flows: ProjectFlow[] = [];
  for (let total = 0; total < load;) {
    const deadlineMs = uniformInt(random, low / step, high / step) * step;
    const from = motes[uniformInt(random, 0, motes.length - 1)]?.id;
    flows.push({
      id: `f${flows.length}`,
      from,
      to,
      deadlineMs,
      priority: uniformInt(random, 1, 3) as 1 | 2 | 3,
    });
    total += weightOf(deadlineMs, measure);
  }
  return { ...project, flows };
}

export function admittedLoad(project: Project, plan: Plan, measure: Offer['measure']): number {
  const admitted = flowsOf(project).filter(({ index }) => plan.flows[index]?.admitted);
  return admitted.reduce((sum, { deadlineMs }) => sum + weightOf(deadlineMs, measure), 0);
}
