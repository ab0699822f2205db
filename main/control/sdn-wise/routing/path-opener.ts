import type { NodeId } from '../../../../shared/model/fields';
import type { Body, Packet } from '../../../wire/sdn-wise/packet';
import type { Courier } from '../courier';
import { hopsOf, pathAlong, type NextHops, type ReportedNetwork, type Sighting } from '../reported-network';
import type { RouteKeeper } from './route-keeper';
import { forData, MAX_OPEN_PATH_NODES } from '../rules';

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
  private readonly answered = new Map<string, { atMs: number; ttl: number }>();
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
      const last = this.answered.get(key);
      // A packet with less time to live has been here before, so the last answer did not help it.
      if (last && nowMs - last.atMs < ANSWERED_FOR_MS && packet.ttl >= last.ttl) continue;
      if (this.open(pathAlong(best, from), dst, nowMs)) {
        this.answered.set(key, { atMs: nowMs, ttl: packet.ttl });
      }
    }
    if (sink !== undefined) this.courier.post(sink, packet, pathAlong(best, sink).length - 1, nowMs);
  }

  adopt({ node, destination }: Sighting): void {
    // Forgetting the rule is enough: a route that needs it is opened again.
    if (this.rules.get(destination)?.delete(node)) this.seenVersion = -1;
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
    return this.network.dataTowards(destination, this.rules.get(destination));
  }

  /** OpenPath leaves rules in both directions, so a fixed route that runs the other way may have to be put back. */
  private open(path: NodeId[], destination: NodeId, nowMs: number): boolean {
    const [first = destination] = path;
    if (first === destination || path.at(-1) !== destination || !this.send(path, nowMs)) return false;
    for (const fixed of this.network.fixedTo(first)) {
      const overwritten = hopsOf(fixed).some(
        ([node, next]) => path.includes(node) && this.rules.get(first)?.get(node) !== next,
      );
      if (overwritten) this.send(fixed, nowMs);
    }
    return true;
  }

  private send(path: NodeId[], nowMs: number): boolean {
    const body: Body = { type: 'openpath', windows: [forData(this.courier.layout)], path };
    if (
      path.length > MAX_OPEN_PATH_NODES ||
      this.courier.send(path[0] ?? 0, body, nowMs, path.length - 1) === null
    ) {
      return false;
    }
    for (const way of [path, path.toReversed()]) {
      const end = way.at(-1) ?? 0;
      this.rules.set(end, new Map([...(this.rules.get(end) ?? []), ...hopsOf(way)]));
    }
    this.version++;
    return true;
  }
}
