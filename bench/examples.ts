import { readFileSync } from 'node:fs';
import { createSimulation } from '../main/app/stacks';
import { parseProject } from '../main/formats/project-file';
import { planProject } from '../main/planning/plan-project';
import type { Project } from '../shared/model/project';
import type { SimulationReport } from '../shared/model/simulation';

export function example(name: string): Project {
  return parseProject(
    name,
    readFileSync(new URL(`../resources/examples/${name}.mesh.json`, import.meta.url)),
  );
}

export function simulate(project: Project, durationS: number, seed: number): SimulationReport {
  const simulation = createSimulation(project, planProject(project), seed);
  simulation.advanceTo(durationS);
  return simulation.report();
}
