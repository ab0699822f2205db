import { InputError } from '../../shared/input-error';
import { LIMITS } from '../../shared/limits';
import { isRoot } from '../../shared/model/defaults';
import { incidentOf, nodesOfIncident, type ProjectEvent } from '../../shared/model/events';
import { nodeIdSchema, type NodeId } from '../../shared/model/fields';
import type { Project, ProjectNode } from '../../shared/model/project';
import { mapped, patched, without } from './patch';

export interface Point {
  x: number;
  y: number;
}

/** To the centimetre, so that a drag does not write seventeen digits into the file. */
function tidy({ x, y }: Point): Point {
  const coordinate = (valueM: number): number =>
    Math.round(Math.max(-LIMITS.coordinateM, Math.min(LIMITS.coordinateM, valueM)) * 100) / 100 + 0;
  return { x: coordinate(x), y: coordinate(y) };
}

export function nextNodeId({ nodes }: Project): NodeId {
  const used = new Set(nodes.map((node) => node.id));
  let id = Math.max(0, ...used) + 1;
  if (!nodeIdSchema.safeParse(id).success) id = 1;
  while (used.has(id)) id++;
  return id;
}

/** A network needs a root, so the node becomes one if there is none. */
export function addNode(project: Project, at: Point): Project {
  if (project.nodes.length >= LIMITS.nodes) {
    throw new InputError(`A project holds at most ${LIMITS.nodes} nodes.`);
  }
  const role = project.nodes.some(isRoot) ? {} : { role: 'root' as const };
  return { ...project, nodes: [...project.nodes, { id: nextNodeId(project), ...role, ...tidy(at) }] };
}

export function changeNodes(
  project: Project,
  ids: readonly NodeId[],
  patchOf: (node: ProjectNode) => Partial<ProjectNode>,
): Project {
  const chosen = new Set(ids);
  const nodes = mapped(project.nodes, (node) => (chosen.has(node.id) ? patched(node, patchOf(node)) : node));
  return patched(project, { nodes });
}

export function moveNodes(project: Project, places: ReadonlyMap<NodeId, Point>): Project {
  const nodes = mapped(project.nodes, (node) => {
    const place = places.get(node.id);
    return place ? patched(node, { ...tidy(place) }) : node;
  });
  return patched(project, { nodes });
}

/** Also removes whatever names the nodes: links, flows, events and parent references. */
export function deleteNodes(project: Project, ids: readonly NodeId[]): Project {
  const doomed = new Set<NodeId | null | undefined>(ids);
  const namesDoomed = (event: ProjectEvent): boolean => {
    const incident = incidentOf(event);
    return incident !== null && nodesOfIncident(incident).some(([, id]) => doomed.has(id));
  };
  const survivors = without(project.nodes, ({ id }) => doomed.has(id));
  return patched(project, {
    nodes: mapped(survivors, (node) =>
      doomed.has(node.parent) ? patched(node, { parent: undefined }) : node,
    ),
    links: project.links && without(project.links, ({ a, b }) => doomed.has(a) || doomed.has(b)),
    flows: project.flows && without(project.flows, ({ from, to }) => doomed.has(from) || doomed.has(to)),
    events: project.events && without(project.events, namesDoomed),
  });
}

export function lacksPositions({ nodes }: Project): boolean {
  return nodes.length > 1 && nodes.every(({ x, y }) => x === undefined && y === undefined);
}
