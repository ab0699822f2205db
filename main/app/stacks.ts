import { InputError } from '../../shared/input-error';
import type { Plan } from '../../shared/model/plan';
import type { Project, Stack } from '../../shared/model/project';
import type { Controller } from '../control/controller';
import type { Guidance } from '../control/sdn-wise/reported-network';
import { RoutingController } from '../control/sdn-wise/routing/routing-controller';
import { SlicingController } from '../control/sdn-wise/slicing-controller';
import type { FrameListener } from '../twin/capture';
import { createCsmaTwin } from '../twin/sdn-wise-csma/twin';
import { createSdnWiseTwin } from '../twin/sdn-wise/twin';
import { Simulation, type TwinFactory } from './simulation';

interface StackParts {
  controller: (project: Project, plan: Plan, guidance?: Guidance) => Controller;
  twin: TwinFactory;
}

/** The one place that pairs a stack's controller with its twin. */
const STACK_PARTS: Partial<Record<Stack, StackParts>> = {
  'sdn-wise-tsch': {
    controller: (project, plan) => new SlicingController(project, plan),
    twin: createSdnWiseTwin,
  },
  'sdn-wise': {
    controller: (project, plan, guidance) => new RoutingController(project, plan, guidance),
    twin: createCsmaTwin,
  },
};

export function partsOf({ stack }: Project): StackParts {
  const parts = STACK_PARTS[stack];
  if (parts) return parts;
  throw new InputError(`The twin runs ${Object.keys(STACK_PARTS).join(' and ')} networks, not ${stack}.`);
}

/** `onFrame` is given every frame on the air, as a sniffer would hear it. It has no effect on the run. */
export function createSimulation(
  project: Project,
  plan: Plan,
  seed: number,
  onFrame?: FrameListener,
): Simulation {
  const { controller, twin } = partsOf(project);
  return new Simulation(project, seed, controller(project, plan), twin, onFrame);
}
