import { nodeLabeller } from '../../shared/model/defaults';
import type { Finding } from '../../shared/model/finding';
import { hasSchedule, type Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import { counted, formatRatio, listed } from '../../shared/units';
import type { Topology } from './topology';

/** Weak spots of a plan that is otherwise valid. */

const CROWDED_LOAD = 0.9;

type Warning = Omit<Finding, 'severity' | 'nodes' | 'flows'> & Partial<Finding>;

function reach(project: Project, { vertices, roots }: Topology): Warning[] {
  if (vertices.length > 0 && roots.length === 0) {
    const evidence = 'Nodes join through a root, and the controller reaches them through it.';
    return [
      {
        rule: 'no-root',
        message: 'The network has no root.',
        evidence,
        advice: 'Make the gateway node a root.',
      },
    ];
  }
  const nodes = vertices.filter((vertex) => vertex.depth === null).map((vertex) => vertex.id);
  if (nodes.length === 0) return [];
  return [
    {
      rule: 'unreachable',
      message: `${counted(nodes.length, 'node')} cannot reach a root.`,
      evidence: `No chain of two-way links leads to ${listed(nodes.map(nodeLabeller(project)))}.`,
      advice: 'Move them closer, or add a repeater.',
      nodes,
    },
  ];
}

function room(project: Project, plan: Plan): Warning[] {
  const label = nodeLabeller(project);
  const crowded = plan.nodes.filter((node) => node.load >= CROWDED_LOAD).sort((a, b) => b.load - a.load);
  const warnings: Warning[] = [];
  if (crowded.length > 0) {
    warnings.push({
      rule: 'crowded-node',
      message: `${counted(crowded.length, 'node')} ${crowded.length === 1 ? 'has' : 'have'} almost no slots to spare.`,
      evidence: `Share of slots in use: ${listed(crowded.map(({ id, load }) => `${formatRatio(load)} at ${label(id)}`))}.`,
      advice: 'A flow that must be rerouted may find no room. Lengthen deadlines, or add a root.',
      nodes: crowded.map((node) => node.id),
    });
  }
  if (plan.sharedSlots === 0) {
    warnings.push({
      rule: 'no-shared-slots',
      message: 'Once the network runs, the controller cannot reach it.',
      evidence: 'Beacons, reports and new routes travel in shared slots, and there are none.',
      advice: 'Keep at least one shared slot.',
    });
  }
  return warnings;
}

export function planFindings(project: Project, topology: Topology, plan: Plan): Finding[] {
  return [...reach(project, topology), ...(hasSchedule(project) ? room(project, plan) : [])].map(
    (warning) => ({
      severity: 'warning',
      nodes: [],
      flows: [],
      ...warning,
    }),
  );
}
