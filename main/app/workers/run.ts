import type { MessagePort } from 'node:worker_threads';
import type { Pace } from '../../../shared/api';
import { LIMITS } from '../../../shared/limits';
import type { Incident } from '../../../shared/model/events';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import type { HistoryPoint, HistorySubject } from '../../../shared/model/simulation';
import { NO_DECODING_HINTS } from '../../../shared/model/sniffer';
import { planProject } from '../../planning/plan-project';
import { Observation, packetCalls, type PacketCalls } from '../capture/observation';
import { Failure, reportFailure } from '../failure';
import { createSimulation } from '../stacks';
import { PacedRun, type RunUpdate } from './paced-run';
import { answerCalls } from './thread';

/** One run of the twin. A worker serves one, and ends with it. */
export interface RunCalls extends PacketCalls {
  /** Plans first if no plan is given. */
  start: (project: Project, plan: Plan | null, seed: number, pace: Pace) => void;
  setPace: (pace: Pace) => void;
  inject: (incident: Incident) => void;
  history: (subject: HistorySubject) => HistoryPoint[];
}

export interface RunEvents {
  update: (update: RunUpdate) => void;
  failed: (message: string) => void;
}

export function serveRun(port: MessagePort): void {
  let run: PacedRun | undefined;
  const started = (): PacedRun => {
    if (!run) throw new Failure('The simulation did not start.');
    return run;
  };
  const air = new Observation(NO_DECODING_HINTS, { keptFrames: LIMITS.keptTwinFrames });
  const calls: RunCalls = {
    ...packetCalls(() => air.store),
    start: (project, plan, seed, pace) => {
      const simulation = createSimulation(project, plan ?? planProject(project), seed, (frame) => {
        air.add(frame);
      });
      run = new PacedRun(simulation, pace, {
        update: (update) => void notify('update', update),
        failed: (error) => void notify('failed', reportFailure(error)),
      });
    },
    setPace: (pace) => {
      started().setPace(pace);
    },
    inject: (incident) => {
      started().inject(incident);
    },
    history: (subject) => started().history(subject),
  };
  const notify = answerCalls<RunEvents>(port, calls);
}
