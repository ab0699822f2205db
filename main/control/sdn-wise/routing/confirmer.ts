import type { NodeId } from '../../../../shared/model/fields';
import type { Config } from '../../../wire/sdn-wise/config';
import type { Packet } from '../../../wire/sdn-wise/packet';
import type { Courier } from '../courier';
import { Errands } from '../errands/errands';
import { findRule, setRule, type Found } from '../errands/rule-errands';
import type { Traits } from '../firmware';
import { forwardTo, matchFor } from '../rules';
import { pathAlong, type NextHops, type ReportedNetwork, type Sighting } from '../reported-network';
import type { RouteKeeper } from './route-keeper';

/** A node drops a rule that it has not used for a while. Reading a source's rule shows whether its flow has ended. */
const AUDIT_PERIOD_MS = 600_000;
const IDLE_RULE_MS = 180_000;
const MOST_HELD = 32;
const LONGEST_HOLD_MS = 10_000;

/** The routes to one destination. They form a tree, since a rule matches on the destination alone. */
interface Tree {
  /** With the time at which each is next read back. */
  sources: Map<NodeId, number>;
  best: NextHops;
  /** The version of the network that `best` was made for. */
  madeFor: number;
  /** As last read back. */
  confirmed: Map<NodeId, NodeId>;
  /** Nodes with a write under way or unanswered. Their rule may be the old one or the new. */
  doubtful: Set<NodeId>;
  /** Unmatched packets that wait for a route from a sink. */
  held: { packet: Packet; untilMs: number }[];
}

/**
 * The `confirmed` way. A node is given its new rule only when every node after it has read back its own, so no
 * packet can go round a loop, whatever is lost or late. Rules that no route uses any more are deleted last.
 */
export class Confirmer implements RouteKeeper {
  readonly rules = new Map<NodeId, NextHops>();
  version = 0;
  private readonly trees = new Map<NodeId, Tree>();
  private readonly errands: Errands;
  /** By node and destination: where the rule was last seen. */
  private readonly indices = new Map<NodeId, Map<NodeId, number>>();
  private unsettled = false;
  private seenVersion = 0;
  private auditMs = Infinity;

  constructor(
    private readonly network: ReportedNetwork,
    private readonly courier: Courier,
    private readonly traits: Traits,
  ) {
    this.errands = new Errands(courier);
  }

  request(node: NodeId, packet: Packet, nowMs: number): void {
    const tree = this.treeOf(packet.dst);
    const [sink] = this.courier.wayTo(packet.dst) ?? [];
    for (const source of new Set([packet.src, sink ?? packet.src])) {
      if (source !== packet.dst) tree.sources.set(source, nowMs + AUDIT_PERIOD_MS);
    }
    if (tree.confirmed.delete(node)) this.version++;
    if (tree.held.push({ packet, untilMs: nowMs + LONGEST_HOLD_MS }) > MOST_HELD) tree.held.shift();
    this.unsettled = true;
  }

  /** A rule in use never expires, so one from before this controller must be kept up too. */
  adopt({ node, destination, nextHop }: Sighting, nowMs: number): void {
    const { confirmed, sources } = this.treeOf(destination);
    if (nextHop === null) confirmed.delete(node);
    else {
      confirmed.set(node, nextHop);
      if (!sources.has(node)) sources.set(node, nowMs + AUDIT_PERIOD_MS);
    }
    this.version++;
    this.unsettled = true;
  }

  reply(node: NodeId, config: Config, nowMs: number): void {
    this.errands.reply(node, config, nowMs);
  }

  work(nowMs: number): number {
    if (this.errands.expire(nowMs)) this.unsettled = true;
    if (this.unsettled || this.seenVersion !== this.network.version || nowMs >= this.auditMs) {
      this.unsettled = false;
      this.seenVersion = this.network.version;
      this.auditMs = Infinity;
      for (const [destination, tree] of this.trees) this.settle(destination, tree, nowMs);
    }
    return Math.min(this.errands.dueMs, this.auditMs);
  }

  private settle(destination: NodeId, tree: Tree, nowMs: number): void {
    const { sources, confirmed, doubtful } = tree;
    if (tree.madeFor !== this.network.version) {
      tree.best = this.network.dataTowards(destination, confirmed);
      tree.madeFor = this.network.version;
    }
    const canStart = (node: NodeId): boolean =>
      this.errands.isFree(node) && this.courier.wayTo(node) !== null;
    const isRight = (node: NodeId): boolean =>
      !doubtful.has(node) && confirmed.get(node) === tree.best.get(node);

    const inUse = new Set<NodeId>();
    let settled = true;
    for (const [source, auditMs] of sources) {
      const path = pathAlong(tree.best, source).slice(0, -1);
      // A source with no way keeps what it has: the link that was reported gone may only have missed beacons.
      for (const node of path.length > 0 ? path : pathAlong(confirmed, source)) inUse.add(node);
      const wrong = path.findLast((node) => !isRight(node));
      const nextHop = wrong === undefined ? undefined : tree.best.get(wrong);
      if (wrong !== undefined && nextHop !== undefined) {
        settled = false;
        if (!canStart(wrong)) continue;
        doubtful.add(wrong);
        this.send(wrong, destination, nextHop, nowMs);
      } else if (auditMs > nowMs) this.auditMs = Math.min(this.auditMs, auditMs);
      else if (canStart(source)) {
        sources.set(source, nowMs + AUDIT_PERIOD_MS);
        this.send(source, destination, 'any', nowMs);
      }
    }
    for (const node of settled ? [...confirmed.keys(), ...doubtful] : []) {
      if (inUse.has(node) || !canStart(node)) continue;
      doubtful.add(node);
      this.send(node, destination, 'none', nowMs);
    }

    const [sink] = tree.held.length > 0 ? (this.courier.wayTo(destination) ?? []) : [];
    const way = sink === undefined ? [] : pathAlong(tree.best, sink);
    if (sink === undefined || way.at(-1) !== destination || !way.every(isRight)) return;
    for (const { packet, untilMs } of tree.held.splice(0)) {
      if (nowMs <= untilMs) this.courier.post(sink, packet, way.length - 1, nowMs);
    }
  }

  /** Gives a node a next hop, takes its rule away, or only reads it. */
  private send(node: NodeId, destination: NodeId, wish: NodeId | 'none' | 'any', nowMs: number): void {
    const { courier, traits } = this;
    const indices = this.indices.get(node) ?? new Map<NodeId, number>();
    this.indices.set(node, indices);
    courier.open(node, nowMs);
    // A new rule goes last, after those that the controller's ways have left.
    const last = courier.rulesLeftAt(node, nowMs - IDLE_RULE_MS) + indices.size;
    const index = Math.min(indices.get(destination) ?? last, last);
    const match = matchFor(courier.layout, destination);
    const errand =
      wish === 'any'
        ? findRule(traits, match, index)
        : setRule(traits, match, wish === 'none' ? null : forwardTo(wish), index);
    this.errands.start(node, errand, nowMs, (found) => {
      this.unsettled = true;
      if (found === undefined) return;
      if (found) indices.set(destination, found.index);
      else indices.delete(destination);
      this.learn(node, this.treeOf(destination), found);
    });
  }

  private learn(node: NodeId, tree: Tree, found: Found): void {
    const wasWritten = tree.doubtful.delete(node);
    const [action] = found?.entry.actions ?? [];
    if (action?.type === 'forward') tree.confirmed.set(node, action.nextHop);
    else {
      tree.confirmed.delete(node);
      // The node let its rule go, so it has nothing to send. If it has, it will ask.
      if (!wasWritten) tree.sources.delete(node);
    }
    this.version++;
  }

  private treeOf(destination: NodeId): Tree {
    let tree = this.trees.get(destination);
    if (!tree) {
      tree = {
        sources: new Map(),
        best: new Map(),
        madeFor: -1,
        confirmed: new Map(),
        doubtful: new Set(),
        held: [],
      };
      this.trees.set(destination, tree);
      this.rules.set(destination, tree.confirmed);
    }
    return tree;
  }
}
