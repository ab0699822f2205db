import FlatQueue from 'flatqueue';
import type { NodeId } from '../../../shared/model/fields';
import { linksByPair, linksOf, pdrFrom, pdrFromRssi, type Link } from '../../../shared/model/links';
import { pairKey, type Project } from '../../../shared/model/project';
import { MAX_REPORTED_BEHIND_RIME, rssiFromByte, type Report } from '../../wire/sdn-wise/discovery';
import type { Traits } from './firmware';

/** In attempts: a hop that is in use is kept unless another way is better by this much. */
const LOYALTY = 0.05;
/** In attempts for each dB. It only settles ties. */
const COST_PER_DB = 1e-4;
/** A surveyed link whose signal has changed by more than this is no longer the link that was surveyed. */
const SAME_SIGNAL_DB = 2;

/** For each node, the next hop towards one destination. */
export type NextHops = ReadonlyMap<NodeId, NodeId>;

export interface Sighting {
  node: NodeId;
  destination: NodeId;
  /** Null for no rule. */
  nextHop: NodeId | null;
}

/** What a controller is told beyond the project. It may change while the controller runs. */
export interface Guidance {
  traits: Traits;
  /** Routes that the user has fixed, each source first. The same list until one changes. */
  routes: () => readonly NodeId[][];
  /** Rules for Data that were read back, or put back, behind the controller's back. Each is given once. */
  takeSightings: () => Sighting[];
}

export function hopsOf(path: readonly NodeId[]): [node: NodeId, next: NodeId][] {
  return path.slice(1).map((next, i) => [path[i] ?? next, next]);
}

/** Follows next hops to their end, or once round a loop. */
export function pathAlong(hops: NextHops, from: NodeId): NodeId[] {
  const path = new Set([from]);
  for (let next = hops.get(from); next !== undefined && !path.has(next); next = hops.get(next)) {
    path.add(next);
  }
  return [...path];
}

/** The network as the latest Reports show it. A link needs the word of both ends, so either can take it down. */
export class ReportedNetwork {
  /** Grows whenever a route could have become better or worse. */
  version = 0;
  /** By reporter and neighbour: the signal, in dBm. */
  private readonly heard = new Map<NodeId, Map<NodeId, number>>();
  /** Those that had no link at their latest Report, and so are alive without one. */
  private readonly unheard = new Set<NodeId>();
  private fixed: readonly NodeId[][] = [];
  private readonly surveyed: Map<number, Link>;

  constructor(project: Project) {
    this.surveyed = linksByPair(linksOf(project));
  }

  get reporters(): number {
    return this.heard.size;
  }

  get links(): { a: NodeId; b: NodeId; rssi: number }[] {
    return [...this.heard].flatMap(([a, heard]) =>
      [...heard].filter(([b]) => a < b && this.hasLink(a, b)).map(([b, rssi]) => ({ a, b, rssi })),
    );
  }

  /** The nodes that have a link. */
  get linked(): Set<NodeId> {
    return new Set(this.links.flatMap(({ a, b }) => [a, b]));
  }

  hasHeard(node: NodeId): boolean {
    return this.heard.has(node);
  }

  fix(routes: readonly NodeId[][]): void {
    if (routes === this.fixed) return;
    this.fixed = routes;
    this.version++;
  }

  hasLink(a: NodeId, b: NodeId): boolean {
    return this.heard.get(a)?.has(b) === true && this.heard.get(b)?.has(a) === true;
  }

  /** Whom a node hears that reports although no neighbour lists it, the strongest first. */
  oneSidedFrom(node: NodeId): NodeId[] {
    const heard = this.unheard.has(node) ? [...(this.heard.get(node) ?? [])] : [];
    if (heard.some(([other]) => this.hasLink(node, other))) return [];
    return heard.sort(([, a], [, b]) => b - a).map(([other]) => other);
  }

  /** Returns the neighbours to which this Report shows a link gone. */
  learn(reporter: NodeId, { neighbours }: Report): NodeId[] {
    const before = this.heard.get(reporter) ?? new Map<NodeId, number>();
    // A full Report may have had no room for the others.
    const now = new Map(neighbours.length >= MAX_REPORTED_BEHIND_RIME ? before : []);
    for (const { address, rssi } of neighbours) now.set(address, rssiFromByte(rssi));
    const gone = [...before.keys()].filter((other) => !now.has(other) && this.hasLink(reporter, other));
    this.heard.set(reporter, now);
    if ([...now.keys()].some((other) => this.hasLink(reporter, other))) this.unheard.delete(reporter);
    else this.unheard.add(reporter);
    if (now.size !== before.size || [...now].some(([other, dbm]) => before.get(other) !== dbm)) {
      this.version++;
    }
    return gone;
  }

  /** The fixed routes to a destination, oldest first. One counts for as long as all its links hold. */
  fixedTo(destination: NodeId): NodeId[][] {
    return this.fixed.filter(
      (path) => path.at(-1) === destination && hopsOf(path).every(([node, next]) => this.hasLink(node, next)),
    );
  }

  /** As `towards`, for Data. A whole path takes the place of other hops without making a loop. */
  dataTowards(destination: NodeId, kept?: NextHops): NextHops {
    return new Map([...this.towards([destination], kept), ...this.fixedTo(destination).flatMap(hopsOf)]);
  }

  /** The chance that an attempt succeeds: as surveyed while the signal is too, and else as the signal suggests. */
  deliveryOn(from: NodeId, to: NodeId, dbm: number): number {
    const link = this.surveyed.get(pairKey(from, to));
    const known = link && Math.abs(link.rssi - dbm) <= SAME_SIGNAL_DB ? pdrFrom(link, from) : 0;
    return Math.max(known || pdrFromRssi(dbm), 0.01);
  }

  /** The way of fewest expected attempts from every node to the nearest target. `kept` is the way in use. */
  towards(targets: readonly NodeId[], kept?: NextHops): NextHops {
    const hops = new Map<NodeId, NodeId>();
    const costs = new Map(targets.map((target) => [target, 0]));
    const queue = new FlatQueue<NodeId>();
    for (const target of targets) queue.push(target, 0);
    for (let reached = queue.peekValue(); reached !== undefined; reached = queue.peekValue()) {
      const next = queue.pop();
      if (next === undefined || reached !== costs.get(next)) continue;
      for (const [node, dbm] of this.heard.get(next) ?? []) {
        if (!this.hasLink(node, next)) continue;
        const cost = reached + this.attemptsOn(node, next, dbm) - (kept?.get(node) === next ? LOYALTY : 0);
        if (cost >= (costs.get(node) ?? Infinity)) continue;
        costs.set(node, cost);
        hops.set(node, next);
        queue.push(node, cost);
      }
    }
    return hops;
  }

  private attemptsOn(from: NodeId, to: NodeId, dbm: number): number {
    return 1 / this.deliveryOn(from, to, dbm) - Math.min(0, dbm) * COST_PER_DB;
  }
}
