import { addressFromLink, linkAddressOf, type Ipv6Address } from '../../wire/ipv6/address';
import type { Moment } from '../clock';
import type { Graph } from './graph';
import type { NodeRecord } from './node';

const ALIASES_KEPT = 20_000;

/**
 * The interface identifier as one number. Stacks differ on the universal bit, and on whether the PAN precedes a
 * short address, so neither counts.
 */
function keyOf(address: Ipv6Address): number {
  let low = 0;
  for (let i = 10; i < 16; i++) low = low * 256 + (address[i] ?? 0);
  if (Math.floor(low / 0x10000) === 0x00fffe00) return low % 0x10000;
  return (1 + ((((address[8] ?? 0) & ~2) * 7 + (address[9] ?? 0)) % 31)) * 2 ** 48 + low;
}

/** Which node an IPv6 address belongs to, whatever its prefix. */
export class Owners {
  private readonly nodes = new Map<number, NodeRecord>();
  private indexed = 0;

  constructor(private readonly graph: Graph) {}

  /** A link-local source names the sender, which may go by a short address on the air. */
  learn(address: Ipv6Address, node: NodeRecord): void {
    if (this.nodes.size < ALIASES_KEPT) this.nodes.set(keyOf(address), node);
  }

  find(address: Ipv6Address): NodeRecord | undefined {
    const { nodes } = this.graph;
    if (this.indexed < nodes.size) {
      for (const node of [...nodes.values()].slice(this.indexed)) {
        const key = keyOf(addressFromLink(node.address));
        if (!this.nodes.has(key)) this.nodes.set(key, node);
      }
      this.indexed = nodes.size;
    }
    return this.nodes.get(keyOf(address));
  }

  /** For an address that is certain to be inside the mesh. `relay` shows how this network forms its addresses. */
  findOrAdd(address: Ipv6Address, relay: NodeRecord, now: Moment): NodeRecord | null {
    const known = this.find(address);
    if (known) return known;
    const link = linkAddressOf(address);
    // OpenWSN does not invert the universal bit, which shows in a first byte unlike its neighbours'.
    const uninverted = `${(address[8] ?? 0).toString(16).padStart(2, '0')}${link.slice(2)}`;
    return this.graph.node(
      link.includes(':') && relay.address.startsWith(uninverted.slice(0, 8)) ? uninverted : link,
      now,
    );
  }
}
