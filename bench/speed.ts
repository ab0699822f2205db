import { planProject } from '../main/planning/plan-project';
import type { Project } from '../shared/model/project';
import { example, simulate } from './examples';
import { loadedGrid } from './grids';
import { printSection } from './section';

const DURATION_S = 600;

/** Processor time, which other work on the machine disturbs less than it does the clock. */
function cpuMs(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export function benchSpeed(): void {
  const grid = (side: number): Project =>
    loadedGrid(
      { side, root: 'centre', neighbours: 8 },
      { deadlines: 'any', measure: 'cells', load: 0.85, seed: 1 },
    );
  const projects = { Brewery: example('brewery'), 'Grid of 64': grid(8), 'Grid of 1,024': grid(32) };
  const rows = Object.entries(projects).map(([name, project]) => {
    const planMs = cpuMs(() => planProject(project));
    const runMs = cpuMs(() => simulate(project, DURATION_S, 1)) - planMs;
    return [name, String(project.flows?.length), `${planMs.toFixed(0)} ms`, `${(runMs / 1000).toFixed(1)} s`];
  });
  printSection('Processor time', ['Network', 'Flows', 'Plan', `${DURATION_S} simulated s`], rows);
}
