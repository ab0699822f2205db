import type { ApiEvents, Pace } from '../../shared/api';
import { InputError } from '../../shared/input-error';
import { nodesOfIncident, type Incident } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { HistoryPoint, HistorySubject } from '../../shared/model/simulation';
import type { RunCalls, RunEvents } from './workers/run';
import { Cancelled, Thread, type StartWorker } from './workers/thread';

interface Run {
  thread: Thread<RunCalls, RunEvents>;
  nodes: Set<NodeId>;
}

/** A call that a stop or a newer run overtook has nothing left to do, and nothing to complain of. */
function ignoreCancelled(error: unknown): undefined {
  if (!(error instanceof Cancelled)) throw error;
}

/** One window's simulation: at most one run at a time, each in a thread of its own. */
export class Runs {
  private count = 0;
  private latest: Run | null = null;

  constructor(
    private readonly startWorker: StartWorker,
    private readonly events: Pick<ApiEvents, 'simulationUpdate' | 'simulationFailed'>,
  ) {}

  async start(project: Project, plan: Plan | null, seed: number, pace: Pace): Promise<number> {
    this.stop();
    const run = ++this.count;
    let started = false;
    const failed = (message: string): void => {
      thread.end();
      // Until then, the call itself rejects.
      if (started) this.events.simulationFailed(run, message);
    };
    const thread: Run['thread'] = new Thread(
      this.startWorker('run-worker'),
      {
        update: (update) => {
          this.events.simulationUpdate({ run, ...update });
        },
        failed,
      },
      ({ message }) => {
        failed(message);
      },
    );
    this.latest = { thread, nodes: new Set(project.nodes.map(({ id }) => id)) };
    try {
      await thread.call('start', project, plan, seed, pace);
      started = true;
    } catch (error) {
      thread.end();
      ignoreCancelled(error);
    }
    return run;
  }

  get call(): Run['thread']['call'] {
    return this.current().thread.call;
  }

  async setPace(pace: Pace): Promise<void> {
    await this.current().thread.call('setPace', pace).catch(ignoreCancelled);
  }

  async inject(incident: Incident): Promise<void> {
    const { thread, nodes } = this.current();
    for (const [, id] of nodesOfIncident(incident)) {
      if (!nodes.has(id)) throw new InputError(`There is no node ${id} in this run.`);
    }
    await thread.call('inject', incident).catch(ignoreCancelled);
  }

  /** Empty without a run, since a chart may ask just after a stop. */
  async history(subject: HistorySubject): Promise<HistoryPoint[]> {
    if (!this.latest?.thread.alive) return [];
    return (await this.latest.thread.call('history', subject).catch(ignoreCancelled)) ?? [];
  }

  stop(): void {
    this.latest?.thread.end();
    this.latest = null;
  }

  private current(): Run {
    if (!this.latest?.thread.alive) throw new InputError('No simulation is running.');
    return this.latest;
  }
}
