import { LIMITS } from '../../../shared/limits';
import type { Address } from '../../../shared/model/packets';
import type { Moment } from '../clock';
import { Link } from './link';
import { NodeRecord, type LinkRecord } from './node';
import type { NetworkEvents } from './watcher';

/** The nodes and links of a capture. Corrupt frames can make up addresses without end, so both are bounded. */
export class Graph {
  readonly nodes = new Map<Address, NodeRecord>();
  readonly links: LinkRecord[] = [];
  /** A node or a link was left out. */
  overflowed = false;

  constructor(readonly tell: NetworkEvents) {}

  node(address: Address, now: Moment): NodeRecord | null {
    let node = this.nodes.get(address);
    if (node) return node;
    if (this.nodes.size >= LIMITS.nodes) return this.overflow();
    this.nodes.set(address, (node = new NodeRecord(address, this.nodes.size, now)));
    return node;
  }

  link(from: NodeRecord, to: NodeRecord): LinkRecord | null {
    let link = from.links.get(to);
    if (link) return link;
    if (from === to) return null;
    if (this.links.length >= LIMITS.observedLinks) return this.overflow();
    from.links.set(to, (link = new Link(from, to)));
    this.links.push(link);
    return link;
  }

  seeParent(node: NodeRecord, parent: NodeRecord, now: Moment): void {
    const { parent: former, root } = node.standing;
    if (root || parent === node) return;
    if (parent !== former) {
      if (node.parentSeen) node.parentChanges++;
      node.change(now, { parent });
    }
    node.parentSeen = now;
    this.tell.joined(node, now);
    this.tell.parent(node, now, former);
  }

  seeRoot(node: NodeRecord, root: boolean, now: Moment): void {
    if (node.standing.root !== root) node.change(now, { root, parent: null });
  }

  private overflow(): null {
    this.overflowed = true;
    return null;
  }
}
