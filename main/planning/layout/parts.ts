import type { NodeId } from '../../../shared/model/fields';
import type { Link } from '../../../shared/model/links';

export interface Spring {
  /** An index into the part's `ids`. */
  to: number;
  /** The length that the link should be drawn at: 1 if perfect, longer if weak. */
  hops: number;
}

/** Nodes that are connected to each other and to no others. */
export interface Part {
  ids: NodeId[];
  springs: Spring[][];
}

/** The connected parts of a network, largest first. */
export function partsOf(ids: readonly NodeId[], links: readonly Link[]): Part[] {
  const neighbours = new Map(ids.map((id) => [id, new Map<NodeId, number>()]));
  for (const { a, b, pdr, pdrBack } of links) {
    const hops = 2 - (pdr + pdrBack) / 2;
    neighbours.get(a)?.set(b, hops);
    neighbours.get(b)?.set(a, hops);
  }

  const indexOf = new Map<NodeId, number>();
  const parts: Part[] = [];
  for (const first of ids) {
    if (indexOf.has(first)) continue;
    const part: Part = { ids: [first], springs: [] };
    indexOf.set(first, 0);
    for (const id of part.ids) {
      const springs = [...(neighbours.get(id) ?? [])].map(([other, hops]) => {
        const to = indexOf.get(other) ?? part.ids.push(other) - 1;
        indexOf.set(other, to);
        return { to, hops };
      });
      part.springs.push(springs);
    }
    parts.push(part);
  }
  return parts.sort((p, q) => q.ids.length - p.ids.length);
}
