import type { MessagePort } from 'node:worker_threads';
import type { OpenedProject } from '../../../shared/api';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { answerCalls } from './thread';

/** Work that has one answer. */
export interface Jobs {
  open: (fileName: string, bytes: Uint8Array) => Promise<Omit<OpenedProject, 'path'>>;
  layOut: (project: Project) => Promise<Project>;
  plan: (project: Project) => Promise<Plan>;
}

export interface JobEvents {
  progress: (fraction: number) => void;
}

const PROGRESS_INTERVAL_MS = 100;

/** Each job loads its own code, so that a plan does not wait for the importers' libraries. */
export function serveJobs(port: MessagePort): void {
  const jobs: Jobs = {
    open: async (fileName, bytes) => (await import('../open-file')).openFile(fileName, bytes),
    layOut: async (project) => (await import('../../planning/layout')).layOut(project),
    plan: async (project) => {
      const { planProject } = await import('../../planning/plan-project');
      let toldAtMs = -Infinity;
      return planProject(project, (fraction) => {
        if (performance.now() - toldAtMs < PROGRESS_INTERVAL_MS) return;
        toldAtMs = performance.now();
        void notify('progress', fraction);
      });
    },
  };
  const notify = answerCalls<JobEvents>(port, jobs);
}
