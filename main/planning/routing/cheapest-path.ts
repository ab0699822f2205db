import FlatQueue from 'flatqueue';
import type { Arc, Topology, Vertex } from '../topology';

export interface Ends {
  sources: readonly Vertex[];
  targets: readonly Vertex[];
}

/** Dijkstra from any source to any target. A cost of `Infinity` forbids an arc. */
export function cheapestPath(topology: Topology, ends: Ends, costOf: (arc: Arc) => number): Arc[] | null {
  const cost = new Float64Array(topology.vertices.length).fill(Infinity);
  const via = new Array<Arc | undefined>(cost.length);
  const queue = new FlatQueue<Vertex>();
  for (const source of ends.sources) {
    cost[source.index] = 0;
    queue.push(source, 0);
  }
  for (;;) {
    const reached = queue.peekValue();
    const vertex = queue.pop();
    if (!vertex || reached === undefined) return null;
    if (reached !== cost[vertex.index]) continue;
    if (ends.targets.includes(vertex)) {
      const path: Arc[] = [];
      for (let arc = via[vertex.index]; arc; arc = via[arc.from.index]) path.push(arc);
      return path.reverse();
    }
    for (const arc of vertex.arcs) {
      const known = cost[arc.to.index] ?? 0;
      if (known <= reached) continue;
      const through = reached + costOf(arc);
      if (through >= known) continue;
      cost[arc.to.index] = through;
      via[arc.to.index] = arc;
      queue.push(arc.to, through);
    }
  }
}

/** Grows with loss, and a little with a weak signal. Between 0 and 1. */
export function weakness(arc: Arc): number {
  return 0.99 * (1 - arc.pdr) + (0.01 * (30 - arc.rssi)) / 180;
}

/** Fewest hops, and of those the best links. */
export function hopCost(arc: Arc): number {
  return 1 + weakness(arc) / 1000;
}
