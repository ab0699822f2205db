import { nodeLabeller, routeLabeller } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Project } from '../../shared/model/project';
import type { TimelineEntry } from '../../shared/model/simulation';
import { Clock } from './clock';
import { Medium } from './medium';
import { Random } from './random';

const TIMELINE_ENTRIES = 200;

/** What the air of any MAC layer counts. */
interface AirCounts {
  readonly transmissions: number;
  readonly collisions: number;
}

/** What every simulated node lives in, and the records that the run keeps of them. */
export class World<Air extends AirCounts = AirCounts> {
  readonly clock = new Clock();
  readonly random: Random;
  readonly medium: Medium;
  readonly air: Air;
  readonly label: (id: NodeId) => string;
  readonly routeLabel: (path: readonly NodeId[]) => string;
  readonly timeline: TimelineEntry[] = [];
  /** Control messages made, by type. Forwarding and retrying do not count. */
  readonly originated: Record<string, number> = {};

  constructor(project: Project, seed: number, createAir: (clock: Clock, medium: Medium) => Air) {
    this.random = new Random(seed);
    this.medium = new Medium(project, this.clock, this.random);
    this.air = createAir(this.clock, this.medium);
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
