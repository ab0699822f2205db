import { InputError } from '../../shared/input-error';
import type { Plan } from '../../shared/model/plan';
import type { Project, Stack } from '../../shared/model/project';
import type { Controller } from '../control/controller';
import { RoutingController } from '../control/sdn-wise/routing/routing-controller';
import { SlicingController } from '../control/sdn-wise/slicing-controller';
import type { FrameListener } from '../twin/capture';
import { createCsmaTwin } from '../twin/sdn-wise-csma/twin';
import { createSdnWiseTwin } from '../twin/sdn-wise/twin';
import { Simulation, type TwinFactory } from './simulation';

interface StackParts {
  controller: (project: Project, plan: Plan) => Controller;
  twin: TwinFactory;
}

/** The one place that pairs a stack's controller with its twin. */
const STACK_PARTS: Partial<Record<Stack, StackParts>> = {
  'sdn-wise-tsch': {
    controller: (project, plan) => new SlicingController(project, plan),
    twin: createSdnWiseTwin,
  },
  'sdn-wise': {
    controller: (project, plan) => new RoutingController(project, plan),
    twin: createCsmaTwin,
  },
};

/** `onFrame` is given every frame on the air, as a sniffer would hear it. It has no effect on the run. */
export function createSimulation(
  project: Project,
  plan: Plan,
  seed: number,
  onFrame?: FrameListener,
): Simulation {
  const parts = STACK_PARTS[project.stack];
  if (parts) return new Simulation(project, seed, parts.controller(project, plan), parts.twin, onFrame);
  throw new InputError(
    `The twin runs ${Object.keys(STACK_PARTS).join(' and ')} networks, not ${project.stack}.`,
  );
}
