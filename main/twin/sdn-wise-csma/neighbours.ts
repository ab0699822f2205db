import type { NodeId } from '../../../shared/model/fields';
import { MAX_REPORTED_BEHIND_RIME, rssiToByte, type Report } from '../../wire/sdn-wise/discovery';
import { INITIAL_TTL } from '../../wire/sdn-wise/header';

/** In a Beacon: the sender has lost its way to a sink. */
export const NO_ROUTE_HOPS = 0xff;
/** How long a node that lost its route believes no offer, so that those who relied on it learn of it first. */
const HOLD_DOWN_MS = 1000;
/** After this many of its Beacons, a node's neighbours have either heard its hops or forgotten it. */
const BEACONS_TO_SETTLE = 4;

export interface Route {
  /** Null on a sink. */
  parent: NodeId | null;
  hops: number;
  sink: NodeId;
}

interface Neighbour {
  address: NodeId;
  hops: number;
  sink: NodeId;
  rssi: number;
  heardMs: number;
}

/** The nodes whose Beacons a node hears, and its way to a sink through one of them. */
export class Neighbours {
  minRssi = -128;
  route: Route | null;
  private readonly known = new Map<NodeId, Neighbour>();
  /** The fewest hops that others may still believe this node to have. Its descendants all show more. */
  private floorHops = Infinity;
  private steadyBeacons = 0;
  private holdUntilMs = 0;

  constructor(
    private readonly address: NodeId,
    private readonly isSink: boolean,
  ) {
    this.route = isSink ? { parent: null, hops: 0, sink: address } : null;
  }

  get longestSilentSinceMs(): number {
    let sinceMs = Infinity;
    for (const { heardMs } of this.known.values()) sinceMs = Math.min(sinceMs, heardMs);
    return sinceMs;
  }

  hear(neighbour: Neighbour): void {
    if (neighbour.rssi < this.minRssi) return;
    const believed = neighbour.heardMs >= this.holdUntilMs;
    this.known.set(neighbour.address, believed ? neighbour : { ...neighbour, hops: NO_ROUTE_HOPS });
  }

  forgetSilentSince(sinceMs: number): void {
    for (const { address, heardMs } of this.known.values()) {
      if (heardMs <= sinceMs) this.known.delete(address);
    }
  }

  /** This neighbour sends through us, so it is no way to a sink until its next Beacon says so. */
  noteChild(address: NodeId): void {
    const neighbour = this.known.get(address);
    if (neighbour) neighbour.hops = NO_ROUTE_HOPS;
  }

  noteOwnBeacon(): void {
    if (this.route && ++this.steadyBeacons >= BEACONS_TO_SETTLE) this.floorHops = this.route.hops;
  }

  /** Fewest hops, then the strongest signal, then the present parent. */
  chooseParent(nowMs: number): void {
    if (this.isSink) return;
    const before = this.route;
    let best = this.known.get(before?.parent ?? -1);
    if (best && !this.isSafe(best)) best = undefined;
    for (const other of this.known.values()) {
      const better = !best || (best.hops - other.hops || other.rssi - best.rssi) > 0;
      if (better && this.isSafe(other)) best = other;
    }
    this.route = best ? { parent: best.address, hops: best.hops + 1, sink: best.sink } : null;
    if (this.route?.hops !== before?.hops) this.steadyBeacons = 0;
    if (this.route) this.floorHops = Math.min(this.floorHops, this.route.hops);
    else if (before) this.detach(nowMs);
  }

  /** The strongest, if they do not all fit. */
  forReport(): Report['neighbours'] {
    return [...this.known.values()]
      .sort((a, b) => b.rssi - a.rssi || a.address - b.address)
      .slice(0, MAX_REPORTED_BEHIND_RIME)
      .map(({ address, rssi }) => ({ address, rssi: rssiToByte(rssi) }));
  }

  /**
   * The feasibility condition of Babel (RFC 8966, 2.4), with addresses to settle ties. A node follows its parent
   * a little further out, but not as far as the hops of a loop would count up.
   */
  private isSafe({ address, hops }: Neighbour): boolean {
    if (hops >= INITIAL_TTL) return false;
    if (address === this.route?.parent) return hops <= this.floorHops + 1;
    return hops < this.floorHops || (hops === this.floorHops && address < this.address);
  }

  private detach(nowMs: number): void {
    this.floorHops = Infinity;
    this.holdUntilMs = nowMs + HOLD_DOWN_MS;
    for (const neighbour of this.known.values()) neighbour.hops = NO_ROUTE_HOPS;
  }
}
