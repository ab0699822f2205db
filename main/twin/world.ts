import { nodeLabeller, routeLabeller, tschOf } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Project } from '../../shared/model/project';
import type { TimelineEntry } from '../../shared/model/simulation';
import { Clock } from './clock';
import { Medium } from './medium';
import { Random } from './random';
import { Air } from './tsch/air';
import { Sniffer, type FrameListener } from './tsch/sniffer';

const TIMELINE_ENTRIES = 200;

/** What every simulated node lives in, and the records that the run keeps of them. */
export class World {
  readonly clock = new Clock();
  readonly random: Random;
  readonly medium: Medium;
  readonly air: Air;
  readonly label: (id: NodeId) => string;
  readonly routeLabel: (path: readonly NodeId[]) => string;
  readonly timeline: TimelineEntry[] = [];
  /** Control messages made, by type. Forwarding and retrying do not count. */
  readonly originated: Record<string, number> = {};

  constructor(project: Project, seed: number, onFrame?: FrameListener) {
    this.random = new Random(seed);
    this.medium = new Medium(project, this.clock, this.random);
    const tsch = tschOf(project);
    this.air = new Air(this.clock, this.medium, tsch, onFrame ? new Sniffer(tsch, onFrame) : null);
    this.label = nodeLabeller(project);
    this.routeLabel = routeLabeller(project);
  }

  originate(type: string): void {
    this.originated[type] = (this.originated[type] ?? 0) + 1;
  }

  record(entry: Omit<TimelineEntry, 'atS'>): void {
    this.timeline.push({ atS: Math.round(this.clock.nowMs) / 1000, ...entry });
    if (this.timeline.length > TIMELINE_ENTRIES) this.timeline.shift();
  }
}
