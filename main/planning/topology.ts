import { batteryOf, energyOf, isMainsPowered, isRoot } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Link } from '../../shared/model/links';
import type { Project } from '../../shared/model/project';

export interface Vertex {
  id: NodeId;
  index: number;
  root: boolean;
  mains: boolean;
  /** Charge left, in full batteries of the project's own profile. */
  reserve: number;
  arcs: Arc[];
  /** Every node that it hears or disturbs, over usable links or not. */
  heard: Set<Vertex>;
  /** Hops from the nearest root; null if no root reaches it. */
  depth: number | null;
}

/** One direction of a usable link. */
export interface Arc {
  from: Vertex;
  to: Vertex;
  pdr: number;
  pdrBack: number;
  rssi: number;
}

export interface Topology {
  vertices: Vertex[];
  byId: Map<NodeId, Vertex>;
  roots: Vertex[];
}

export function isDrained(vertex: Vertex): boolean {
  return !vertex.mains && vertex.reserve === 0;
}

export function buildTopology(project: Project, links: readonly Link[]): Topology {
  const { capacityMah } = energyOf(project);
  const vertices = project.nodes.map((node, index): Vertex => ({
    id: node.id,
    index,
    root: isRoot(node),
    mains: isMainsPowered(node),
    reserve: (batteryOf(node) * energyOf(project, node).capacityMah) / capacityMah,
    arcs: [],
    heard: new Set(),
    depth: isRoot(node) ? 0 : null,
  }));
  const byId = new Map(vertices.map((vertex) => [vertex.id, vertex]));
  for (const { a, b, pdr, pdrBack, rssi } of links) {
    const from = byId.get(a);
    const to = byId.get(b);
    if (!from || !to) continue;
    from.heard.add(to);
    to.heard.add(from);
    // A route is installed by a packet that travels it, often backwards, so a one-way link is of no use.
    if (pdr === 0 || pdrBack === 0 || isDrained(from) || isDrained(to)) continue;
    from.arcs.push({ from, to, pdr, pdrBack, rssi });
    to.arcs.push({ from: to, to: from, pdr: pdrBack, pdrBack: pdr, rssi });
  }

  const roots = vertices.filter((vertex) => vertex.root);
  const reached = [...roots];
  for (const { arcs, depth } of reached) {
    for (const { to } of arcs) {
      if (to.depth !== null) continue;
      to.depth = (depth ?? 0) + 1;
      reached.push(to);
    }
  }
  return { vertices, byId, roots };
}
