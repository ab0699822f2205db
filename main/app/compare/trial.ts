import type { ComparedRun } from '../../../shared/model/comparison';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { planProject } from '../../planning/plan-project';
import { createSimulation } from '../stacks';
import { inVariant, type Variant } from './variants';

/** What a worker does for a comparison. */

export interface Trial {
  run: ComparedRun;
  /** A flow that was admitted never began, so the figures say nothing of it. */
  idle: boolean;
}

const PROGRESS_STEPS = 100;

/** Also builds the twin, so that a variant which it cannot run is refused before any other has run. */
export function planVariant({ name, project }: Variant): Plan {
  return inVariant(name, () => {
    const plan = planProject(project);
    createSimulation(project, plan, 0);
    return plan;
  });
}

export function runTrial(
  project: Project,
  plan: Plan,
  seed: number,
  durationS: number,
  onProgress: (fraction: number) => void,
): Trial {
  const simulation = createSimulation(project, plan, seed);
  for (let step = 1; step <= PROGRESS_STEPS; step++) {
    simulation.advanceTo(durationS * (step / PROGRESS_STEPS));
    onProgress(step / PROGRESS_STEPS);
  }
  const report = simulation.report();
  const admitted = new Set(plan.flows.filter((flow) => flow.admitted).map(({ id }) => id));
  const currentsMa = report.nodes
    .filter(({ mainsPowered, state }) => !mainsPowered && state !== 'failed')
    .map(({ meanCurrentMa }) => meanCurrentMa);
  const figures = {
    deliveryRatio: report.deliveryRatio,
    delivered: report.delivered,
    lost: report.lost,
    meanLatencyMs: report.meanLatencyMs,
    worstLatencyMs: report.worstLatencyMs,
    deadlineMisses: report.deadlineMisses,
    flowsAdmitted: admitted.size,
    lifetimeDays: report.lifetimeDays,
    meanCurrentMa: currentsMa.length > 0 ? currentsMa.reduce((a, b) => a + b) / currentsMa.length : null,
    controlMessages: Object.values(report.control).reduce((a, b) => a + b, 0),
  };
  return {
    run: { seed, figures, control: report.control },
    idle: report.flows.some(({ id, began }) => !began && admitted.has(id)),
  };
}
