import { planProject } from '../main/planning/plan-project';
import { flowsOf } from '../shared/model/defaults';
import type { PlanningMethod, Project } from '../shared/model/project';
import { primesBetween } from '../shared/primes';
import { admittedLoad, loadedGrid, type GridShape, type Offer } from './grids';
import { mean, percent, printSection, SEEDS } from './section';

const SHAPES: GridShape[] = [
  { side: 8, root: 'centre', neighbours: 8 },
  { side: 8, root: 'corner', neighbours: 4 },
];

const OFFERS: (Omit<Offer, 'seed'> & { title: string })[] = [
  { title: '85 % of cells', deadlines: 'any', measure: 'cells', load: 0.85 },
  { title: '95 % of cells', deadlines: 'any', measure: 'cells', load: 0.95 },
  { title: '85 % by rate, in steps', deadlines: 'steps', measure: 'rate', load: 0.85 },
  { title: '85 % by rate', deadlines: 'any', measure: 'rate', load: 0.85 },
];

function admission(projects: readonly Project[], method: PlanningMethod, measure: Offer['measure']): string {
  const outcomes = projects.map((project) => {
    const plan = planProject({ ...project, planner: { method } });
    return { load: admittedLoad(project, plan, measure), whole: plan.flows.every((flow) => flow.admitted) };
  });
  return `${percent(mean(outcomes.map(({ load }) => load)))} (${outcomes.filter(({ whole }) => whole).length})`;
}

/** The share of the root's cells that the flows need in the slotframe that suits them best. Over 1, none holds them. */
function cellsNeeded(project: Project): number {
  const cells = (length: number): number =>
    flowsOf(project).reduce((sum, { deadlineMs }) => sum + Math.ceil((10 * length) / deadlineMs), 0);
  return Math.min(...primesBetween(3, 251).map((length) => cells(length) / (length - 2)));
}

export function benchCapacity(): void {
  const rows = SHAPES.flatMap((shape) =>
    OFFERS.map((offer) => {
      const projects = SEEDS.map((seed) => loadedGrid(shape, { ...offer, seed }));
      const methods = (['balanced', 'paper', 'shortest'] as const).map((method) =>
        admission(projects, method, offer.measure),
      );
      return [
        `${shape.root}, ${shape.neighbours} neighbours`,
        offer.title,
        percent(mean(projects.map(cellsNeeded))),
        ...methods,
      ];
    }),
  );
  printSection(
    `Admitted load at the root of a 64-node grid: mean of ${SEEDS.length} seeds (seeds with no flow refused)`,
    ['Root', 'Offered', 'Cells needed', 'Balanced', 'Algorithms 1 + 2', 'Shortest + Algorithm 2'],
    rows,
  );
}
