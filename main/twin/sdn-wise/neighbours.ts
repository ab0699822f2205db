import type { NodeId } from '../../../shared/model/fields';
import { pdrFromRssi } from '../../../shared/model/links';
import {
  MAX_REPORTED_NEIGHBOURS,
  RSSI_DOUBTFUL,
  RSSI_LOST,
  rssiToByte,
  type Report,
} from '../../wire/sdn-wise/discovery';

/** In hops: how much better another parent has to look. */
const PARENT_HYSTERESIS = 0.75;
/** Below this rate of success a parent is given up even for one that might lead to a loop. */
const HOPELESS_SUCCESS = 0.15;
const MAX_HOPS = 100;

interface Neighbour {
  address: NodeId;
  rssi: number;
  /** From its last Beacon; null before the first. */
  route: { hops: number; sink: NodeId } | null;
  /** It has sent packets for the controller through this node since that Beacon. */
  child: boolean;
  /** A moving average of acknowledgements in shared slots, starting from what the signal promises. */
  success: number;
  trouble: 'lost' | 'doubtful' | null;
}

/** What a node knows of the nodes around it, and its way to a sink. */
export class Neighbours {
  parent: NodeId | null = null;
  route: { hops: number; sink: NodeId } | null;
  /** Beacons weaker than this are ignored. */
  minRssi = -128;
  private readonly table = new Map<NodeId, Neighbour>();
  /** The fewest hops that this node has advertised. A neighbour that claims fewer cannot be its descendant. */
  private floor = Infinity;

  constructor(
    private readonly address: NodeId,
    private readonly isSink: boolean,
  ) {
    this.route = isSink ? { hops: 0, sink: address } : null;
  }

  private entry(address: NodeId, rssi = -100): Neighbour {
    let neighbour = this.table.get(address);
    if (!neighbour) {
      neighbour = { address, rssi, route: null, child: false, success: promise(rssi), trouble: null };
      this.table.set(address, neighbour);
    }
    return neighbour;
  }

  isLost(address: NodeId): boolean {
    return this.table.get(address)?.trouble === 'lost';
  }

  /** Returns true if the neighbour had been given up for lost. */
  hear(address: NodeId, rssi?: number): boolean {
    const neighbour = this.entry(address, rssi);
    const wasLost = neighbour.trouble === 'lost';
    neighbour.rssi = rssi ?? neighbour.rssi;
    neighbour.trouble = null;
    return wasLost;
  }

  hearBeacon(address: NodeId, hops: number, sink: NodeId): void {
    const neighbour = this.entry(address);
    if (neighbour.rssi < this.minRssi) return;
    neighbour.route = hops < MAX_HOPS ? { hops, sink } : null;
    neighbour.child &&= hops > (this.route?.hops ?? 0);
    // A neighbour that is not in use gets no attempts, so it has to win its reputation back this way.
    neighbour.success += (promise(neighbour.rssi) - neighbour.success) / 16;
  }

  noteChild(address: NodeId): void {
    this.entry(address).child = true;
  }

  noteSharedAttempt(address: NodeId, answered: boolean): void {
    const neighbour = this.entry(address);
    neighbour.success += ((answered ? 1 : 0) - neighbour.success) / 5;
  }

  /** Collisions can swallow all of a packet's attempts, so this alone does not prove a neighbour lost. */
  doubt(address: NodeId): boolean {
    const neighbour = this.entry(address);
    const isNews = neighbour.trouble === null;
    neighbour.trouble ??= 'doubtful';
    return isNews;
  }

  giveUp(address: NodeId): void {
    this.entry(address).trouble = 'lost';
  }

  /** The fewest hops, counting a poor link as more than one. */
  chooseParent(): void {
    if (this.isSink) return;
    const cost = ({ address, route, success, trouble, child }: Neighbour): number => {
      const lastResort = (trouble === 'lost' ? 1000 : 0) + (child ? 100 : 0);
      const hops = route?.hops ?? Infinity;
      // Ordering equals by address keeps two neighbours from choosing each other.
      const safe =
        address === this.parent || hops < this.floor || (hops === this.floor && address < this.address);
      const bias = address === this.parent ? -PARENT_HYSTERESIS : safe ? 0 : 1 / HOPELESS_SUCCESS;
      return hops + 1 / Math.max(success, 0.02) + bias + lastResort;
    };
    let best: Neighbour | undefined;
    let bestCost = Infinity;
    for (const neighbour of this.table.values()) {
      const own = cost(neighbour);
      if (own < bestCost) [best, bestCost] = [neighbour, own];
    }
    if (!best?.route) return;
    const { hops, sink } = best.route;
    this.floor = hops > this.floor ? hops + 1 : Math.min(this.floor, hops + 1);
    this.parent = best.address;
    this.route = { hops: hops + 1, sink };
  }

  /** Those in trouble first, then the strongest, as many as a Report holds. */
  forReport(): Report['neighbours'] {
    const rank = ({ trouble, rssi }: Neighbour): number =>
      trouble === 'lost' ? 2000 : trouble ? 1000 : rssi;
    return [...this.table.values()]
      .filter(({ route, trouble }) => route ?? trouble)
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, MAX_REPORTED_NEIGHBOURS)
      .map(({ address, rssi, trouble }) => ({
        address,
        rssi: trouble ? { lost: RSSI_LOST, doubtful: RSSI_DOUBTFUL }[trouble] : rssiToByte(rssi),
      }));
  }
}

function promise(rssi: number): number {
  return Math.max(0.1, pdrFromRssi(rssi));
}
