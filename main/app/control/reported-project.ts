import { positionOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project, ProjectNode } from '../../../shared/model/project';
import { rounded } from '../../../shared/rounded';
import type { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { batteryIn } from '../../control/sdn-wise/live/roll';

const HOP_M = 30;
/** In radians. Steps of this angle never come back to the same place. */
const GOLDEN_ANGLE = 2.4;

/** A node that the project lacks goes a hop from a neighbour that has a place, or else beside the origin. */
function placeStrangers(
  nodes: ProjectNode[],
  strangers: NodeId[],
  links: readonly { a: NodeId; b: NodeId }[],
): void {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const placedNeighbour = (id: NodeId): ProjectNode | undefined =>
    links
      .flatMap(({ a, b }) => (a === id ? [b] : b === id ? [a] : []))
      .map((other) => byId.get(other))
      .find(Boolean);
  for (const waiting = strangers.toSorted((a, b) => a - b); waiting.length > 0;) {
    const [id = 0] = waiting.splice(Math.max(0, waiting.findIndex(placedNeighbour)), 1);
    const { x, y } = positionOf(placedNeighbour(id) ?? { id });
    const node = {
      id,
      x: rounded(x + HOP_M * Math.cos(id * GOLDEN_ANGLE), 1),
      y: rounded(y + HOP_M * Math.sin(id * GOLDEN_ANGLE), 1),
    };
    nodes.push(node);
    byId.set(id, node);
  }
}

/** The project with the nodes, sinks, batteries and links that are reported. */
export function reportedProject(
  project: Project,
  { roll, gateways, circumstances: { network } }: ControlPlane,
): Project {
  const nodes = project.nodes.map((node) => ({ ...node }));
  const known = new Set(nodes.map(({ id }) => id));
  const { links } = network;
  placeStrangers(
    nodes,
    [...roll.entries.keys()].filter((id) => !known.has(id)),
    links,
  );
  for (const node of nodes) {
    const report = roll.entries.get(node.id)?.packet.body;
    if (!report) continue;
    node.battery = batteryIn(report);
    if (gateways.has(node.id)) node.role = 'root';
    else if (node.role === 'root') node.role = 'mote';
  }
  return {
    ...project,
    nodes,
    links: links.map(({ a, b, rssi }) => ({
      a,
      b,
      rssi,
      pdr: network.deliveryOn(a, b, rssi),
      pdrBack: network.deliveryOn(b, a, rssi),
    })),
    events: [],
  };
}

/** The part of it that reports, with the flows that can run there, from the start. */
export function twinProject(reported: Project, reporting: ReadonlySet<NodeId>): Project {
  const has = (id: NodeId | null | undefined): boolean => typeof id !== 'number' || reporting.has(id);
  return {
    ...reported,
    nodes: reported.nodes.filter(({ id }) => has(id)).map((node) => ({ ...node, parent: null })),
    links: reported.links?.filter(({ a, b }) => has(a) && has(b)),
    flows: reported.flows
      ?.filter(({ from, to }) => has(from) && has(to))
      .map((flow) => ({ ...flow, startS: undefined })),
  };
}
