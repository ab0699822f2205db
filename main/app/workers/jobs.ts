import type { MessagePort } from 'node:worker_threads';
import type { Api, OpenedProject } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import type { Change, Rehearsal } from '../../../shared/model/change';
import type { ComparisonRequest } from '../../../shared/model/comparison';
import type { HistoryQuery, StoredHistory } from '../../../shared/model/control';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import type { Trial } from '../compare/trial';
import type { Variant } from '../compare/variants';
import { answerCalls } from './thread';

/** A thrown error crosses as text. This is for a caller that must tell bad input from a defect. */
export type Checked<Value> = { value: Value } | { fault: string };

/** Work that has one answer. */
export interface Jobs {
  open: (fileName: string, bytes: Uint8Array) => Promise<Omit<OpenedProject, 'path'>>;
  addMovements: (project: Project, fileName: string, bytes: Uint8Array) => ReturnType<Api['addMovements']>;
  layOut: (project: Project) => Promise<Project>;
  plan: (project: Project) => Promise<Plan>;
  variants: (request: ComparisonRequest) => Promise<Checked<Variant[]>>;
  planVariant: (variant: Variant) => Promise<Checked<Plan>>;
  rehearse: (observed: Project, inForce: Change[], change: Change) => Promise<Rehearsal>;
  storedHistory: (path: string, query: HistoryQuery) => Promise<StoredHistory>;
  historyCsv: (path: string, query: HistoryQuery) => Promise<string>;
  trial: (project: Project, plan: Plan, seed: number, durationS: number) => Promise<Trial>;
}

export interface JobEvents {
  progress: (fraction: number) => void;
}

const PROGRESS_INTERVAL_MS = 100;

function checked<Value>(work: () => Value): Checked<Value> {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  }
}

/** Each job loads its own code, so that a plan does not wait for the importers' libraries. */
export function serveJobs(port: MessagePort): void {
  const progress = (): JobEvents['progress'] => {
    let toldAtMs = -Infinity;
    return (fraction) => {
      if (performance.now() - toldAtMs < PROGRESS_INTERVAL_MS) return;
      toldAtMs = performance.now();
      void notify('progress', fraction);
    };
  };
  const jobs: Jobs = {
    open: async (fileName, bytes) => (await import('../open-file')).openFile(fileName, bytes),
    addMovements: async (project, fileName, bytes) => {
      const { addMovements, openMovements } = await import('../add-movements');
      return addMovements(project, openMovements(fileName, bytes));
    },
    layOut: async (project) => (await import('../../planning/layout')).layOut(project),
    plan: async (project) => (await import('../../planning/plan-project')).planProject(project, progress()),
    variants: async (request) => {
      const { variantsOf } = await import('../compare/variants');
      return checked(() => variantsOf(request));
    },
    planVariant: async (variant) => {
      const { planVariant } = await import('../compare/trial');
      return checked(() => planVariant(variant));
    },
    rehearse: async (...args) => (await import('../control/rehearsal')).rehearse(...args),
    storedHistory: async (...args) => (await import('../control/stored-history')).readHistory(...args),
    historyCsv: async (...args) => (await import('../control/stored-history')).historyCsv(...args),
    trial: async (project, plan, seed, durationS) =>
      (await import('../compare/trial')).runTrial(project, plan, seed, durationS, progress()),
  };
  const notify = answerCalls<JobEvents>(port, jobs);
}
