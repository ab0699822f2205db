import FlatQueue from 'flatqueue';
import type { Part } from './parts';

/** A node whose distance to every other node is known. A few of them, well spread, fix a network's shape. */
export interface Pivot {
  index: number;
  hopsTo: Float64Array;
}

function hopsFrom({ springs }: Part, source: number): Float64Array {
  const hopsTo = new Float64Array(springs.length).fill(Infinity);
  const queue = new FlatQueue<number>();
  hopsTo[source] = 0;
  queue.push(source, 0);
  for (let reached = queue.peekValue(); reached !== undefined; reached = queue.peekValue()) {
    const node = queue.pop() ?? source;
    if (reached !== hopsTo[node]) continue;
    for (const { to, hops } of springs[node] ?? []) {
      if (reached + hops >= (hopsTo[to] ?? 0)) continue;
      hopsTo[to] = reached + hops;
      queue.push(to, reached + hops);
    }
  }
  return hopsTo;
}

/** Each pivot is the node farthest from those before it. */
export function pivotsOf(part: Part, most: number): Pivot[] {
  const pivots: Pivot[] = [];
  let toNearest = new Float64Array(part.ids.length).fill(Infinity);
  while (pivots.length < Math.min(most, part.ids.length)) {
    const index = toNearest.indexOf(Math.max(...toNearest));
    const hopsTo = hopsFrom(part, index);
    pivots.push({ index, hopsTo });
    toNearest = toNearest.map((hops, i) => Math.min(hops, hopsTo[i] ?? hops));
  }
  return pivots;
}
