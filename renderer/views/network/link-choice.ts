import type { NodeId } from '../../../shared/model/fields';
import type { Link } from '../../../shared/model/links';

/** In a small room every node hears every other. Drawing all of that hides the routes, and is slow. */

export const ALWAYS_DRAWN = 400;
export const BEST_LINKS_PER_NODE = 3;

/** The links that are among the best few of either end. */
export function strongestLinks(links: Link[], perNode: number): Link[] {
  const seen = new Map<NodeId, number>();
  const rankAt = (id: NodeId): number => {
    const rank = seen.get(id) ?? 0;
    seen.set(id, rank + 1);
    return rank;
  };
  return links
    .toSorted((p, q) => q.pdr + q.pdrBack - p.pdr - p.pdrBack || q.rssi - p.rssi)
    .filter(({ a, b }) => Math.min(rankAt(a), rankAt(b)) < perNode);
}

/** The links drawn whether or not a route or the selection touches them. */
export function backgroundLinks(links: Link[]): Link[] {
  return links.length <= ALWAYS_DRAWN ? links : strongestLinks(links, BEST_LINKS_PER_NODE);
}

/** The fewest hops from each node to a root, over links that work both ways. A node that no root reaches is absent. */
export function hopsFromRoots(
  roots: NodeId[],
  links: (Pick<Link, 'a' | 'b'> & Partial<Link>)[],
): Map<NodeId, number> {
  const neighbours = new Map<NodeId, NodeId[]>();
  const connect = (from: NodeId, to: NodeId): void => {
    const known = neighbours.get(from);
    if (known) known.push(to);
    else neighbours.set(from, [to]);
  };
  for (const { a, b, pdr, pdrBack } of links) {
    if (pdr === 0 || pdrBack === 0) continue;
    connect(a, b);
    connect(b, a);
  }
  const hops = new Map(roots.map((id) => [id, 0]));
  // A map iterates over what is added meanwhile, so it is its own queue.
  for (const [id, count] of hops) {
    for (const next of neighbours.get(id) ?? []) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}
