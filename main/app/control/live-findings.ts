import type { Change } from '../../../shared/model/change';
import type { ControlStatus, LiveNode } from '../../../shared/model/control';
import { nodeLabeller, rootsOf, routeUpdateOf } from '../../../shared/model/defaults';
import type { Finding } from '../../../shared/model/finding';
import type { Project } from '../../../shared/model/project';
import { capitalised, counted, listed } from '../../../shared/units';
import type { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { liveRoutes, loopingRoutes } from './live-status';

/** A Request can add this many rules to a node: two for the way to it, and two for the route. */
const RULES_PER_REQUEST = 4;
const TABLE_ADVICE =
  'A node needs a rule for each destination through it, and for each node beyond it that the controller addresses. Add a sink, or build the firmware with a larger table.';

export interface Situation {
  nodes: readonly LiveNode[];
  changes: readonly Change[];
  /** Every working node has had time to report. */
  settled: boolean;
  nowMs: number;
}

type Wording = Pick<Finding, 'rule' | 'severity' | 'advice'> & {
  trouble: string;
  applies: (node: LiveNode) => boolean;
};

function nodeWordings(project: Project, plane: ControlPlane, { settled, nowMs }: Situation): Wording[] {
  const { traits, ledger, network, tsch } = plane.circumstances;
  const size = traits.tableSize ?? Infinity;
  const [roots, asking] = [new Set(rootsOf(project)), new Set(plane.askingInVain(nowMs))];
  return [
    {
      rule: 'table-overflow',
      severity: 'error',
      trouble: 'had the rule table wiped by an overflow',
      advice: TABLE_ADVICE,
      applies: ({ id }) => ledger.wiped.has(id),
    },
    {
      rule: 'requests-in-vain',
      severity: 'error',
      trouble: 'kept asking for the same route',
      advice:
        'If the destination is reporting, the answers do not arrive. Reset the sink: one stray byte makes Contiki’s deaf to its serial port.',
      applies: ({ id }) => asking.has(id),
    },
    {
      rule: 'sink-missing',
      severity: 'warning',
      trouble: 'should be a sink, with no gateway connected',
      advice:
        'Connect to every sink. The nodes behind this one are not heard, and a TSCH plan waits for them.',
      applies: ({ id, sink }) => roots.has(id) && !sink && plane.gateways.size > 0,
    },
    {
      rule: 'table-nearly-full',
      severity: 'warning',
      trouble: `may overflow a table of ${size} rules at the next Request`,
      advice: `An overflow wipes the table. ${TABLE_ADVICE}`,
      applies: ({ id, rules }) => !ledger.wiped.has(id) && rules + RULES_PER_REQUEST > size,
    },
    {
      rule: 'node-silent',
      severity: 'warning',
      trouble: 'stopped reporting',
      advice: 'Check the power, and the nodes on the way to the sink.',
      applies: ({ state }) => state === 'silent',
    },
    {
      rule: 'node-unheard',
      severity: 'warning',
      trouble: 'reported without being listed by any neighbour',
      advice:
        'No route can lead through it. Check its beacon period: a node is forgotten after three of its neighbour’s.',
      applies: ({ id, state }) =>
        settled && !tsch && state === 'reporting' && network.oneSidedFrom(id).length > 0,
    },
    {
      rule: 'node-missing',
      severity: 'warning',
      trouble: 'of the project never reported',
      advice: 'Check that each is switched on, and that its address is its id in the project.',
      applies: ({ state }) => settled && state === 'missing',
    },
    {
      rule: 'node-unexpected',
      severity: 'info',
      trouble: 'reported without being in the project',
      advice: 'Add each to the project to give it a name and a place.',
      applies: ({ inProject }) => !inProject,
    },
  ];
}

function spelledOut(routes: ControlStatus['routes']): string {
  return `${listed(routes.map(({ flow, path }) => `${flow}: ${path.join(' → ')}`))}.`;
}

function routeFindings(project: Project, plane: ControlPlane): Finding[] {
  const { traits, tsch } = plane.circumstances;
  if (tsch) return [];
  const way = routeUpdateOf(project);
  const watches = way === 'controller' || way === 'confirmed';
  const broken = liveRoutes(project, plane, false);
  const flows = broken.map(({ flow }) => flow);
  const loops = loopingRoutes(project, plane);
  const findings: (Finding | false)[] = [
    loops.length > 0 && {
      ...{ rule: 'route-loop', severity: 'error', nodes: [], flows: loops.map(({ flow }) => flow) },
      message: `The rules of ${counted(loops.length, 'flow')} lead in a circle.`,
      evidence: spelledOut(loops),
      advice: 'Undo the change that made the loop, or change the route.',
    },
    broken.length > 0 && {
      ...{ rule: 'route-broken', severity: 'error', nodes: [], flows },
      message: `The rules of ${counted(flows.length, 'flow')} lead over a link that is gone.`,
      evidence: spelledOut(broken),
      advice: watches
        ? 'An armed controller mends it if there is another way.'
        : 'It stays so until a node drops its rule. To mend it now, change the route.',
    },
    !traits.rulesExpire &&
      !watches && {
        ...{ rule: 'routes-never-mended', severity: 'warning', nodes: [], flows: [] },
        message: 'A route that breaks will stay broken.',
        evidence: `The project’s way to update routes, "${way}", waits for the nodes to drop their rules, and this firmware as published never does.`,
        advice: 'Set routeUpdate to "controller", and connect again.',
      },
  ];
  return findings.filter((finding) => finding !== false);
}

export function liveFindings(project: Project, plane: ControlPlane, situation: Situation): Finding[] {
  const label = nodeLabeller(project);
  const stuck = situation.changes
    .filter(({ state }) => state === 'stuck')
    .map(({ id, title, steps }): Finding => ({
      ...{ rule: 'change-stuck', severity: 'error', flows: [] },
      message: `Change ${id} could not be undone.`,
      evidence: `${title}.`,
      advice: 'Undo it again once its nodes answer.',
      nodes: steps.filter(({ holds }) => holds !== 'before').map(({ node }) => node),
    }));
  const ofNodes = nodeWordings(project, plane, situation).flatMap(
    ({ trouble, applies, ...finding }): Finding[] => {
      const nodes = situation.nodes.filter(applies).map(({ id }) => id);
      const evidence = capitalised(`${listed(nodes.map(label))}.`);
      return nodes.length === 0
        ? []
        : [
            {
              ...finding,
              message: `${counted(nodes.length, 'node')} ${trouble}.`,
              evidence,
              nodes,
              flows: [],
            },
          ];
    },
  );
  return [...stuck, ...routeFindings(project, plane), ...ofNodes];
}
