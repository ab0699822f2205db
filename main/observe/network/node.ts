import type { Address } from '../../../shared/model/packets';
import type { Moment } from '../clock';
import { Timeline } from '../timeline';
import type { Link } from './link';
import { RecentFrames } from './repeats';

export type LinkRecord = Link<NodeRecord>;

export interface Standing {
  rank: number | null;
  parent: NodeRecord | null;
  root: boolean;
  /** As its own beacons say. */
  hops: number | null;
}

export interface NodeTotals {
  frames: number;
  lastS: number | null;
  rssiSum: number;
  rssiCount: number;
  battery: number | null;
}

/** What is known of one address. */
export class NodeRecord {
  readonly totals: NodeTotals = { frames: 0, lastS: null, rssiSum: 0, rssiCount: 0, battery: null };
  standing: Standing = { rank: null, parent: null, root: false, hops: null };
  parentChanges = 0;
  /** The latest frame that showed who its parent is. */
  parentSeen: Moment | null = null;
  /** Its frames, repeats left out. */
  originals = 0;
  readonly broadcasts = new RecentFrames();
  readonly links = new Map<NodeRecord, LinkRecord>();
  /** The link of its latest unicast frame. */
  lastLink: LinkRecord | null = null;
  private readonly standings = new Timeline<Standing & { parentChanges: number }>(128);
  private readonly samples = new Timeline<NodeTotals>(64);

  constructor(
    readonly address: Address,
    /** Its place in the order of appearance. */
    readonly index: number,
    readonly first: Moment,
  ) {}

  heard({ atS }: Moment, rssi: number | null): void {
    const { totals } = this;
    totals.frames++;
    totals.lastS = atS;
    if (rssi !== null) {
      totals.rssiSum += rssi;
      totals.rssiCount++;
    }
    if (this.samples.due(atS)) this.samples.set(atS, { ...totals });
  }

  change({ atS }: Moment, change: Partial<Standing>): void {
    this.standing = { ...this.standing, ...change };
    this.standings.set(atS, { ...this.standing, parentChanges: this.parentChanges });
  }

  standingAt(atS: number): (Standing & { parentChanges: number }) | undefined {
    return this.standings.at(atS);
  }

  totalsAt(atS: number): NodeTotals | undefined {
    return atS >= (this.totals.lastS ?? 0) ? this.totals : this.samples.at(atS);
  }
}

/** State that one watcher keeps for each node. */
export class PerNode<T> {
  private readonly states: (T | undefined)[] = [];
  private readonly pairs: [NodeRecord, T][] = [];

  constructor(private readonly create: () => T) {}

  of(node: NodeRecord): T {
    let state = this.states[node.index];
    if (state === undefined) {
      state = this.states[node.index] = this.create();
      this.pairs.push([node, state]);
    }
    return state;
  }

  get all(): readonly [NodeRecord, T][] {
    return this.pairs;
  }
}
