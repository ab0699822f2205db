import { positionOf, radioOf, type RadioSettings } from '../../shared/model/defaults';
import type { Incident } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import { linkAtDistance, linkOf, linksOf, type Link } from '../../shared/model/links';
import type { Project } from '../../shared/model/project';
import type { Clock } from './clock';
import type { Random } from './random';

/** How one node's signal reaches another. */
export interface RadioPath {
  to: NodeId;
  pdr: number;
  rssi: number;
  powerMw: number;
}

type Jam = Extract<Incident, { type: 'jam' }>;

const NO_PATHS: ReadonlyMap<NodeId, RadioPath> = new Map();

/** The truth about who hears whom. No node and no controller can read it. */
export class Medium {
  private readonly paths = new Map<NodeId, Map<NodeId, RadioPath>>();
  private readonly positions = new Map<NodeId, { x: number; y: number }>();
  private readonly jams = new Set<Jam>();
  /** Null if the project lists its links, which then do not follow a node that moves. */
  private readonly radio: RadioSettings | null;

  constructor(
    project: Project,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.radio = project.links ? null : radioOf(project);
    for (const node of project.nodes) {
      this.paths.set(node.id, new Map());
      this.positions.set(node.id, positionOf(node));
    }
    for (const link of linksOf(project)) this.connect(link);
  }

  pathsFrom(node: NodeId): ReadonlyMap<NodeId, RadioPath> {
    return this.paths.get(node) ?? NO_PATHS;
  }

  /** Draws whether a frame that met no collision gets through. */
  carries(path: RadioPath, channel: number): boolean {
    for (const { node, channels, loss } of this.jams) {
      const hit = (node ?? path.to) === path.to && (channels?.includes(channel) ?? true);
      if (hit && this.random.chance(loss ?? 1)) return false;
    }
    return this.random.chance(path.pdr);
  }

  jam(jam: Jam): void {
    this.jams.add(jam);
    this.clock.at(this.clock.nowMs + (jam.durationS ?? Infinity) * 1000, () => this.jams.delete(jam));
  }

  setLink({ a, b, pdr, pdrBack }: Extract<Incident, { type: 'link' }>): void {
    if (a !== b) this.connect(linkOf({ a, b, pdr, pdrBack }));
  }

  move(node: NodeId, x: number, y: number): void {
    this.positions.set(node, { x, y });
    if (!this.radio) return;
    for (const [other, position] of this.positions) {
      if (other === node) continue;
      const link = linkAtDistance(this.radio, node, other, Math.hypot(position.x - x, position.y - y));
      this.paths.get(node)?.delete(other);
      this.paths.get(other)?.delete(node);
      if (link) this.connect(link);
    }
  }

  private connect({ a, b, pdr, pdrBack, rssi }: Link): void {
    const powerMw = 10 ** (rssi / 10);
    this.paths.get(a)?.set(b, { to: b, pdr, rssi, powerMw });
    this.paths.get(b)?.set(a, { to: a, pdr: pdrBack, rssi, powerMw });
  }
}
