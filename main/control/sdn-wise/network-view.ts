import type { NodeId } from '../../../shared/model/fields';
import { linkOf, linksByPair, linksOf, type Link } from '../../../shared/model/links';
import { pairKey, type Project } from '../../../shared/model/project';
import { problemOf, type Problem } from '../../planning/problem';
import { cheapestPath } from '../../planning/routing/cheapest-path';
import { buildTopology, type Arc, type Topology } from '../../planning/topology';
import { RSSI_DOUBTFUL, RSSI_LOST, rssiFromByte, type Report } from '../../wire/sdn-wise/discovery';

/** In attempts: what a control route pays for a link or a node that may be dead. */
const DOUBT_COST = 20;

type Trouble = 'lost' | 'doubtful';

/** A change that a Report showed. */
export interface LinkNews {
  reporter: NodeId;
  neighbour: NodeId;
  lost: boolean;
}

/**
 * The network as the controller believes it to be. Nodes count once a Report names them. Links are those that
 * Reports add, and the project's between such nodes until one is reported lost: a Report holds only 34
 * neighbours, so being left out of it proves nothing.
 */
export class NetworkView {
  /** Grows with every change that could give a stranded flow a route. */
  improvements = 0;
  readonly present = new Set<NodeId>();
  /** The nodes that the project expects to join. */
  readonly expected: NodeId[];
  private readonly sinks = new Set<NodeId>();
  private readonly known: Set<NodeId>;
  private readonly links: Map<number, Link>;
  /** By reporter, then by neighbour, as of the reporter's last Report. */
  private readonly troubles = new Map<NodeId, Map<NodeId, Trouble>>();
  /** For each node, the neighbours that have reported it lost since it was last heard from. */
  private readonly accusers = new Map<NodeId, Set<NodeId>>();
  /** Taken for dead, and not yet seen back in their old place. */
  private readonly mourned = new Set<NodeId>();
  /** For a node that was dead and is back, the neighbours that have not noticed. Their word counts as a doubt. */
  private readonly outdated = new Map<NodeId, Set<NodeId>>();
  /** Timeouts of control packets routed over a link, since one last got through it. */
  private readonly timeouts = new Map<number, number>();
  private topology: Topology | null = null;

  constructor(private readonly project: Project) {
    const links = linksOf(project);
    this.known = new Set(project.nodes.map((node) => node.id));
    this.links = linksByPair(links);
    this.expected = buildTopology(project, links)
      .vertices.filter(({ depth }) => depth !== null)
      .map(({ id }) => id);
  }

  addSink(sink: NodeId): void {
    this.sinks.add(sink);
    this.welcomeBack(sink);
    this.hearFrom(sink);
  }

  /** Any packet shows that its source is alive. */
  hearFrom(node: NodeId): void {
    this.admit(node);
    if (this.isDead(node)) this.improve();
    this.accusers.delete(node);
  }

  /** Nodes that may be dead. */
  get suspects(): Set<NodeId> {
    return new Set(this.accusers.keys());
  }

  /** Some neighbour's last Report had trouble with it. */
  isDoubted(node: NodeId): boolean {
    for (const troubles of this.troubles.values()) if (troubles.has(node)) return true;
    return false;
  }

  /** One neighbour's word may mean only that a link has gone. */
  isDead(node: NodeId): boolean {
    return (this.accusers.get(node)?.size ?? 0) > 1;
  }

  learn(reporter: NodeId, { neighbours }: Report): LinkNews[] {
    const before = this.troubles.get(reporter) ?? new Map<NodeId, Trouble>();
    const now = new Map<NodeId, Trouble>();
    for (const { address, rssi } of neighbours) {
      if (!this.known.has(address) || address === reporter) continue;
      if (rssi !== RSSI_LOST) this.outdated.get(address)?.delete(reporter);
      if (rssi === RSSI_LOST || rssi === RSSI_DOUBTFUL) {
        now.set(
          address,
          rssi === RSSI_LOST && !this.outdated.get(address)?.has(reporter) ? 'lost' : 'doubtful',
        );
        continue;
      }
      this.admit(address);
      const listed = this.links.get(pairKey(reporter, address));
      if (listed && listed.pdr + listed.pdrBack > 0) continue;
      this.links.set(
        pairKey(reporter, address),
        linkOf({ a: reporter, b: address, rssi: rssiFromByte(rssi) }),
      );
      this.improve();
    }
    this.troubles.set(reporter, now);

    const news: LinkNews[] = [];
    for (const neighbour of new Set([...before.keys(), ...now.keys()])) {
      const lost = now.get(neighbour) === 'lost';
      if (lost === (before.get(neighbour) === 'lost')) continue;
      news.push({ reporter, neighbour, lost });
      this.topology = null;
      if (lost) this.accusers.set(neighbour, new Set(this.accusers.get(neighbour)).add(reporter));
      else this.welcomeBack(neighbour);
      if (this.isDead(neighbour)) this.mourned.add(neighbour);
    }
    return news;
  }

  private welcomeBack(node: NodeId): void {
    if (this.mourned.delete(node)) {
      const unaware = [...this.troubles].filter(([, troubles]) => troubles.get(node) === 'lost');
      for (const [, troubles] of unaware) troubles.set(node, 'doubtful');
      this.outdated.set(node, new Set(unaware.map(([reporter]) => reporter)));
    }
    this.accusers.delete(node);
    this.improve();
  }

  private admit(node: NodeId): void {
    if (this.present.has(node) || !this.known.has(node)) return;
    this.present.add(node);
    this.improve();
  }

  private improve(): void {
    this.improvements++;
    this.topology = null;
  }

  private has(trouble: Trouble, a: NodeId, b: NodeId): boolean {
    return this.troubles.get(a)?.get(b) === trouble || this.troubles.get(b)?.get(a) === trouble;
  }

  /** The far end of the first hop of `path` that has this trouble. */
  firstTrouble(path: readonly NodeId[], trouble: Trouble): NodeId | undefined {
    const hop = path.findIndex((node, i) => i > 0 && this.has(trouble, path[i - 1] ?? node, node));
    const [a, b] = [path[hop - 1], path[hop]];
    return a === undefined || b === undefined ? undefined : this.troubles.get(a)?.get(b) === trouble ? b : a;
  }

  isIntact(path: readonly NodeId[]): boolean {
    return (
      path.every((node) => this.present.has(node) && !this.isDead(node)) &&
      this.firstTrouble(path, 'lost') === undefined
    );
  }

  /** For the missing node that hears them worst: the summed delivery ratios from the nodes that have joined. */
  weakestWelcome(): number {
    const welcome = new Map<NodeId, number>();
    const add = (from: NodeId, to: NodeId, pdr: number): void => {
      if (this.present.has(from) && !this.present.has(to)) welcome.set(to, (welcome.get(to) ?? 0) + pdr);
    };
    for (const { a, b, pdr, pdrBack } of this.links.values()) {
      if (pdr === 0 || pdrBack === 0) continue;
      add(a, b, pdr);
      add(b, a, pdrBack);
    }
    return Math.min(...welcome.values());
  }

  /** A path's hops, each as one over the delivery ratio of its worse direction. */
  attemptsAlong(path: readonly NodeId[]): number[] {
    return path.slice(1).map((node, i) => {
      const link = this.links.get(pairKey(path[i] ?? node, node));
      return 1 / Math.max(0.05, Math.min(link?.pdr ?? 0, link?.pdrBack ?? 0));
    });
  }

  /** The stretches of a path that a packet can still travel. */
  liveStretches(path: readonly NodeId[]): NodeId[][] {
    const stretches: NodeId[][] = [[]];
    for (const node of path) {
      const stretch = stretches.at(-1) ?? [];
      if (this.accusers.has(node)) stretches.push([]);
      else if (this.isIntact([...stretch.slice(-1), node])) stretch.push(node);
      else stretches.push([node]);
    }
    return stretches.filter((stretch) => stretch.length > 0);
  }

  /** A dead link stays in the list, since its nodes may still disturb each other. */
  private believedLinks(): Link[] {
    return [...this.links.values()].map((link) =>
      this.isIntact([link.a, link.b]) ? link : { ...link, pdr: 0, pdrBack: 0 },
    );
  }

  problem(): Problem {
    return problemOf(this.project, this.believedLinks());
  }

  /** The way for a control packet from the nearest sink to a node, the sink first. */
  routeTo(node: NodeId): NodeId[] | null {
    if (this.sinks.has(node)) return [node];
    const topology = (this.topology ??= buildTopology(this.project, this.believedLinks()));
    const ends = {
      sources: topology.roots.filter(({ id }) => this.sinks.has(id)),
      targets: [topology.byId.get(node) ?? []].flat(),
    };
    const cost = ({ from, to, pdr }: Arc): number => {
      const doubted = this.accusers.has(to.id) || this.has('doubtful', from.id, to.id);
      return 1 / pdr + (doubted ? DOUBT_COST : 0) + (this.timeouts.get(pairKey(from.id, to.id)) ?? 0);
    };
    const path = cheapestPath(topology, ends, cost);
    return path?.flatMap(({ from, to }, i) => (i === 0 ? [from.id, to.id] : [to.id])) ?? null;
  }

  /** Makes the next control packet try another way after a timeout, and forgives a way that worked. */
  noteDelivery(route: readonly NodeId[], delivered: boolean): void {
    route.slice(1).forEach((node, i) => {
      const key = pairKey(route[i] ?? node, node);
      if (delivered) this.timeouts.delete(key);
      else this.timeouts.set(key, (this.timeouts.get(key) ?? 0) + 1);
    });
  }
}
