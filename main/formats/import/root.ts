import FlatQueue from 'flatqueue';
import type { NodeId } from '../../../shared/model/fields';
import type { Link } from '../../../shared/model/links';

interface Vertex {
  id: NodeId;
  arcs: { to: Vertex; attempts: number }[];
}

/** Distances are measured from as many nodes as this many looks at a link allow: from all, in most sites. */
const EFFORT = 3_000_000;

/** The attempts that it takes to get a frame from the source to each node that it can reach. */
function attemptsFrom(source: Vertex): Map<Vertex, number> {
  const attempts = new Map([[source, 0]]);
  const queue = new FlatQueue<Vertex>();
  queue.push(source, 0);
  for (let reached = queue.peekValue(); reached !== undefined; reached = queue.peekValue()) {
    const vertex = queue.pop() ?? source;
    if (reached !== attempts.get(vertex)) continue;
    for (const arc of vertex.arcs) {
      if (reached + arc.attempts >= (attempts.get(arc.to) ?? Infinity)) continue;
      attempts.set(arc.to, reached + arc.attempts);
      queue.push(arc.to, reached + arc.attempts);
    }
  }
  return attempts;
}

function largestPart(vertices: Iterable<Vertex>): Vertex[] {
  const seen = new Set<Vertex>();
  let largest: Vertex[] = [];
  for (const vertex of vertices) {
    if (seen.has(vertex)) continue;
    const part = [...attemptsFrom(vertex).keys()];
    for (const member of part) seen.add(member);
    if (part.length > largest.length) largest = part;
  }
  return largest;
}

/** The node that the largest connected part reaches in the fewest attempts. More neighbours break a tie. */
export function centralNode(ids: readonly NodeId[], links: readonly Link[]): NodeId | undefined {
  const vertices = new Map(ids.map((id): [NodeId, Vertex] => [id, { id, arcs: [] }]));
  for (const { a, b, pdr, pdrBack } of links) {
    const [near, far] = [vertices.get(a), vertices.get(b)];
    if (!near || !far || pdr === 0 || pdrBack === 0) continue;
    const attempts = 1 / Math.max(pdr * pdrBack, 1e-6);
    near.arcs.push({ to: far, attempts });
    far.arcs.push({ to: near, attempts });
  }
  const part = largestPart(vertices.values());
  const stride = Math.ceil(part.length / Math.max(16, EFFORT / (2 * links.length + 1)));
  const totals = new Map<Vertex, number>();
  for (const source of part.filter((_, i) => i % Math.max(1, stride) === 0)) {
    for (const [vertex, attempts] of attemptsFrom(source)) {
      totals.set(vertex, (totals.get(vertex) ?? 0) + attempts);
    }
  }
  const total = (vertex: Vertex): number => Math.round((totals.get(vertex) ?? 0) * 1000);
  return part.sort((p, q) => total(p) - total(q) || q.arcs.length - p.arcs.length || p.id - q.id)[0]?.id;
}
