import type { ObservedLink, ObservedNetwork, ObservedNode } from '../../../shared/model/observed';
import { rounded } from '../../../shared/rounded';
import type { Network } from './network';
import type { NodeRecord } from './node';

/** The depth of every node that its parents connect to a root. */
function hopsOf(nodes: readonly NodeRecord[], atS: number): Map<NodeRecord, number> {
  const children = new Map<NodeRecord | null, NodeRecord[]>();
  const hops = new Map<NodeRecord, number>();
  for (const node of nodes) {
    const { root = false, parent = null } = node.standingAt(atS) ?? {};
    if (root) hops.set(node, 0);
    else if (!children.get(parent)?.push(node)) children.set(parent, [node]);
  }
  // A Map is iterated in order of insertion, so this walks breadth first.
  for (const [node, depth] of hops) for (const child of children.get(node) ?? []) hops.set(child, depth + 1);
  return hops;
}

/** The network as it was known at a time. Counts are from the nearest earlier sample. */
export function snapshotOf(
  network: Network,
  atS: number,
  isSilent: (node: NodeRecord) => boolean,
): ObservedNetwork {
  const rate = (retries: number, attempts: number): number | null =>
    attempts > 0 && network.traffic.repeatsAreRetries ? rounded(retries / attempts, 4) : null;
  const present = [...network.graph.nodes.values()]
    .filter(({ first }) => first.atS <= atS)
    .sort((a, b) => (a.address < b.address ? -1 : 1));
  const hops = hopsOf(present, atS);
  const links: ObservedLink[] = [];

  const nodes = present.map((node): ObservedNode => {
    const sent = { attempts: 0, retries: 0 };
    for (const link of node.links.values()) {
      const totals = link.totalsAt(atS);
      if (!totals) continue;
      const { attempts, retries, acknowledged, rssi, lastS } = totals;
      sent.attempts += attempts;
      sent.retries += retries;
      links.push({
        ...{ from: node.address, to: link.to.address, attempts, retries, acknowledged },
        ...{ retryRate: rate(retries, attempts), rssi, lastS: rounded(lastS, 6) },
      });
    }
    const standing = node.standingAt(atS);
    const { frames = 0, lastS = null, rssiSum = 0, rssiCount = 0, battery = null } = node.totalsAt(atS) ?? {};
    return {
      address: node.address,
      rank: standing?.rank ?? null,
      parent: standing?.parent?.address ?? null,
      root: standing?.root ?? false,
      hops: hops.get(node) ?? standing?.hops ?? null,
      state: isSilent(node) ? 'silent' : frames > 0 ? 'active' : 'unheard',
      frames,
      firstS: rounded(node.first.atS, 6),
      lastS: lastS === null ? null : rounded(lastS, 6),
      rssi: rssiCount > 0 ? rounded(rssiSum / rssiCount, 1) : null,
      retryRate: rate(sent.retries, sent.attempts),
      parentChanges: standing?.parentChanges ?? 0,
      battery,
    };
  });
  return { atS, nodes, links, cells: network.cells.at(atS) };
}
