import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { JobPool } from './job-pool';
import { Cancelled } from './workers/thread';

/** One window's planning. The latest plan is kept, so that an export or a run uses what the window shows. */
export class Plans {
  private latest: { projectJson: string; plan: Plan } | null = null;
  private underWay: AbortController | null = null;

  constructor(
    private readonly jobs: JobPool,
    private readonly onProgress: (fraction: number) => void,
  ) {}

  /** Null if cancelled, or overtaken by a newer call. */
  async replan(project: Project): Promise<Plan | null> {
    this.cancel();
    const known = this.known(project);
    if (known) return known;
    this.underWay = new AbortController();
    const options = { signal: this.underWay.signal, onProgress: this.onProgress };
    try {
      const plan = await this.jobs.run((call) => call('plan', project), options);
      this.latest = { projectJson: JSON.stringify(project), plan };
      return plan;
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    }
  }

  cancel(): void {
    this.underWay?.abort();
  }

  known(project: Project): Plan | null {
    return this.latest?.projectJson === JSON.stringify(project) ? this.latest.plan : null;
  }

  /** A plan that later edits do not overtake. */
  async planFor(project: Project): Promise<Plan> {
    return this.known(project) ?? this.jobs.run((call) => call('plan', project));
  }
}
