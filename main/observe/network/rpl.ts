import { isLinkLocal, isMulticast } from '../../wire/ipv6/address';
import { innermost, rplInformationOf, type Ipv6Packet } from '../../wire/ipv6/packet';
import type { Dao } from '../../wire/rpl/dao';
import { INFINITE_RANK, type Dio } from '../../wire/rpl/dio';
import type { Moment } from '../clock';
import { announcementOf, modeName } from './announcement';
import type { Graph } from './graph';
import { PerNode, type NodeRecord } from './node';
import { Owners } from './owners';

/** Reads ranks, parents and roots from RPL's messages, and from the way that packets travel. */
export class Rpl {
  private readonly owners: Owners;
  /** The root's rank is the least rank increase (RFC 6550, 8.2.2.2). */
  private rootRank: number | null = null;
  /** Stands in for a root that is out of the sniffer's range. Null once a root has spoken for itself. */
  private presumedRoot: NodeRecord | null | undefined;
  private readonly lastDaos = new PerNode(() => ({ sequence: -1 }));

  constructor(
    private readonly graph: Graph,
    private readonly protocols: Set<string>,
  ) {
    this.owners = new Owners(graph);
  }

  take(packet: Ipv6Packet, sender: NodeRecord, receiver: NodeRecord | null, now: Moment): void {
    const inner = innermost(packet);
    const message = inner.payload.type === 'rpl' ? inner.payload.message : null;
    const oneHop = isLinkLocal(inner.source);
    if (oneHop && message) this.owners.learn(inner.source, sender);
    const origin = oneHop ? sender : this.owners.find(inner.source);
    if (origin && origin !== sender) this.graph.tell.alive(origin, now, null);

    if (message?.type === 'dio' && origin === sender) this.takeDio(message, sender, now);
    else if (message?.type === 'dis') {
      this.graph.tell.control(sender, now, 'DIS');
      // A unicast DIS only probes a link, and RIOT's root sends one to all every minute.
      if (!receiver && !sender.standing.root) this.graph.tell.left(sender, now, 'solicited');
    } else if (message?.type === 'dao' && !message.projected) {
      this.takeDao(message, inner, sender, receiver, now);
    } else if (receiver && !oneHop) this.takeRouted(packet, sender, receiver, now);
  }

  private takeDio(dio: Dio, sender: NodeRecord, now: Moment): void {
    const { graph } = this;
    const { rank } = dio;
    this.protocols.add(`RPL, ${modeName(dio.mode)}`);
    graph.tell.control(sender, now, 'DIO');
    if (rank === INFINITE_RANK) {
      if (sender.standing.rank !== rank) sender.change(now, { rank, parent: null });
      graph.tell.left(sender, now, 'poisoned');
      return;
    }
    if (sender.standing.rank !== rank) sender.change(now, { rank });
    for (const option of dio.options) {
      if (option.type === 'configuration') this.rootRank = option.minHopRankIncrease;
    }
    this.findRoot(dio, sender, now);
    graph.tell.joined(sender, now);
    graph.tell.announced(sender, now, announcementOf(dio));
  }

  /** The DODAG id is an address of the root, but one that may look like another node's. So the rank counts first. */
  private findRoot({ rank, dodagId }: Dio, sender: NodeRecord, now: Moment): void {
    const { graph, owners, presumedRoot } = this;
    const named = owners.find(dodagId);
    const lowest = rank <= (this.rootRank ?? (named === sender ? rank : 1));
    // A node with a parent that claims the root's rank is a fault, not a second root.
    const root = lowest && (named === sender || !sender.standing.parent);
    graph.seeRoot(sender, root, now);
    if (root) {
      if (presumedRoot && presumedRoot.standing.rank === null) graph.seeRoot(presumedRoot, false, now);
      if (!named) owners.learn(dodagId, sender);
      this.presumedRoot = null;
    } else if (
      presumedRoot === undefined &&
      named &&
      !named.standing.parent &&
      named.standing.rank === null
    ) {
      graph.seeRoot((this.presumedRoot = named), true, now);
    }
  }

  private takeDao(
    dao: Dao,
    packet: Ipv6Packet,
    sender: NodeRecord,
    receiver: NodeRecord | null,
    now: Moment,
  ): void {
    const { graph, owners } = this;
    const transit = dao.options.find((option) => option.type === 'transit');
    const withdraws = transit?.pathLifetime === 0;
    if (isLinkLocal(packet.destination)) {
      // Storing mode: each hop sends a DAO of its own. One that withdraws a route goes to the former parent.
      const target = dao.options.find((option) => option.type === 'target');
      const subject = target ? owners.find(target.prefix.address) : sender;
      if (subject === sender) graph.tell.control(sender, now, 'DAO');
      else if (subject && !withdraws) graph.tell.alive(subject, now, null);
      if (receiver && !withdraws) graph.seeParent(sender, receiver, now);
      return;
    }
    if (!receiver || isMulticast(packet.destination)) return;
    const origin = owners.findOrAdd(packet.source, sender, now);
    const last = origin && this.lastDaos.of(origin);
    // On its later hops it is old news.
    if (last && last.sequence !== dao.sequence) {
      last.sequence = dao.sequence;
      graph.tell.control(origin, now, 'DAO');
      const parent = transit?.parent && !withdraws ? owners.findOrAdd(transit.parent, sender, now) : null;
      if (parent) graph.seeParent(origin, parent, now);
    }
    if (origin !== sender || (!transit?.parent && !withdraws)) graph.seeParent(sender, receiver, now);
  }

  /** A packet on its way up goes to the sender's parent. */
  private takeRouted(packet: Ipv6Packet, sender: NodeRecord, receiver: NodeRecord, now: Moment): void {
    const information = rplInformationOf(packet);
    if (information?.rankError) this.graph.tell.rankError(sender, now);
    const { destination, headers } = packet;
    if (information?.down || information?.projected || information?.forwardingError) return;
    if (isLinkLocal(destination) || isMulticast(destination)) return;
    if (headers.some(({ type }) => type === 'source-route')) return;
    // Between two nodes of the mesh, some stacks turn a packet downwards without saying so.
    const target = this.owners.find(destination);
    const { rank } = sender.standing;
    const outwards = information !== null && rank !== null && (receiver.standing.rank ?? Infinity) < rank;
    if (target ? target.standing.root : outwards) this.graph.seeParent(sender, receiver, now);
  }
}
