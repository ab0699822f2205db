import type { NodeId } from '../../../../shared/model/fields';
import type { Packet } from '../../../wire/sdn-wise/packet';
import type { Courier } from './courier';
import { pathAlong, type NextHops, type ReportedNetwork } from './reported-network';
import type { RouteKeeper } from './route-keeper';
import { forData, MAX_OPEN_PATH_NODES } from './rules';

/** Requests that come this close together were sent before the first answer arrived. */
const ANSWERED_FOR_MS = 500;

/**
 * The thesis's controller: it answers a Request with an OpenPath, and never learns whether that arrived. If it
 * `watches`, it also opens a new path as soon as a Report shows an old one broken or beaten (section 3.2).
 */
export class PathOpener implements RouteKeeper {
  readonly rules = new Map<NodeId, Map<NodeId, NodeId>>();
  version = 0;
  /** By destination. As in the thesis, a route is kept up for ever. */
  private readonly sources = new Map<NodeId, Set<NodeId>>();
  private readonly answeredMs = new Map<string, number>();
  private seenVersion = 0;

  constructor(
    private readonly network: ReportedNetwork,
    private readonly courier: Courier,
    private readonly watches: boolean,
  ) {}

  request(node: NodeId, packet: Packet, nowMs: number): void {
    const { src, dst } = packet;
    this.sources.set(dst, (this.sources.get(dst) ?? new Set<NodeId>()).add(src));
    const best = this.bestTowards(dst);
    const [sink] = this.courier.wayTo(dst) ?? [];
    // The packet itself comes back in at a sink, which needs a route too.
    for (const from of new Set([node, sink ?? node])) {
      const key = `${from} ${dst}`;
      if (nowMs - (this.answeredMs.get(key) ?? -Infinity) < ANSWERED_FOR_MS) continue;
      if (this.open(pathAlong(best, from), dst, nowMs)) this.answeredMs.set(key, nowMs);
    }
    if (sink !== undefined) this.courier.post(sink, packet, pathAlong(best, sink).length - 1, nowMs);
  }

  reply(): void {
    // It reads nothing back.
  }

  work(nowMs: number): number {
    if (!this.watches || this.seenVersion === this.network.version) return Infinity;
    this.seenVersion = this.network.version;
    for (const [destination, sources] of this.sources) {
      const best = this.bestTowards(destination);
      for (const source of sources) {
        const path = pathAlong(best, source);
        const inUse = this.rules.get(destination);
        if (path.some((node) => inUse?.get(node) !== best.get(node))) this.open(path, destination, nowMs);
      }
    }
    return Infinity;
  }

  private bestTowards(destination: NodeId): NextHops {
    return this.network.towards([destination], this.rules.get(destination));
  }

  private open(path: NodeId[], destination: NodeId, nowMs: number): boolean {
    const [first = destination] = path;
    if (first === destination || path.at(-1) !== destination || path.length > MAX_OPEN_PATH_NODES) {
      return false;
    }
    const windows = [forData(this.courier.layout)];
    if (this.courier.send(first, { type: 'openpath', windows, path }, nowMs, path.length - 1) === null) {
      return false;
    }
    // OpenPath leaves rules in both directions.
    for (const [way, end] of [
      [path, destination],
      [path.toReversed(), first],
    ] as const) {
      const hops = this.rules.get(end) ?? new Map<NodeId, NodeId>();
      way.slice(0, -1).forEach((node, i) => hops.set(node, way[i + 1] ?? end));
      this.rules.set(end, hops);
    }
    this.version++;
    return true;
  }
}
