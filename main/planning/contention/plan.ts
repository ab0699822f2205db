import { flowsOf, nodeLabeller, routeUpdateOf } from '../../../shared/model/defaults';
import type { Finding } from '../../../shared/model/finding';
import { linksOf } from '../../../shared/model/links';
import type { Plan, PlannedFlow } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { counted, formatRatio, listed } from '../../../shared/units';
import { MAX_PAYLOAD_BYTES } from '../../wire/sdn-wise/header';
import { misspellings } from '../misspellings';
import { planFindings } from '../plan-findings';
import { refusedFlow } from '../planned-flow';
import { endsOf } from '../problem';
import { obstacle } from '../refusal';
import { refusalFindings, refuse, type Refused } from '../refused-flows';
import { cheapestPath, weakness } from '../routing/cheapest-path';
import { POOR_RELIABILITY } from '../shortfalls';
import { buildTopology, type Arc } from '../topology';
import { ATTEMPTS_PER_HOP, channelFindings, channelLoads, hopDelivery, type Routed } from './channel';

/** The plan of a network with no slots: routes, and no promise of when a packet arrives. */

const CARRIER = { maxPayloadBytes: MAX_PAYLOAD_BYTES, carries: () => true };

/** Expected transmissions. The signal strength only settles ties. */
function transmissionCost(arc: Arc): number {
  return 1 / arc.pdr + weakness(arc) / 1e6;
}

function routedFlow({ flow, path, reliability }: Routed): PlannedFlow {
  return {
    ...refusedFlow(flow, ''),
    admitted: true,
    reason: null,
    path: path.flatMap(({ from, to }, i) => (i === 0 ? [from.id, to.id] : [to.id])),
    reliability,
  };
}

/** Not refusals: the controller routes whatever asks, and knows of no target. */
function reliabilityFindings(routed: readonly Routed[]): Finding[] {
  const warning = (rule: string, trouble: string, group: Routed[]): Finding[] => {
    if (group.length === 0) return [];
    const figures = group.map(({ flow, reliability }) => `${flow.id} (${formatRatio(reliability)})`);
    return [
      {
        rule,
        severity: 'warning',
        message: `${counted(group.length, 'flow')} will ${trouble}.`,
        evidence: `The share that arrives, with ${ATTEMPTS_PER_HOP} attempts a hop: ${listed(figures)}.`,
        advice: 'Add a repeater on the weakest link, or switch to TSCH, which can retry more often.',
        nodes: [],
        flows: group.map(({ flow }) => flow.id),
      },
    ];
  };
  return [
    ...warning(
      'below-target',
      'miss the reliability target',
      routed.filter(({ flow, reliability }) => reliability < (flow.reliability ?? 0) - 1e-9),
    ),
    ...warning(
      'lossy-route',
      'lose many packets',
      routed.filter(({ flow, reliability }) => flow.reliability === null && reliability < POOR_RELIABILITY),
    ),
  ];
}

export function planContention(project: Project, onProgress: (fraction: number) => void): Plan {
  // It does not change the routes, but a run should not be the first to object to it.
  routeUpdateOf(project);
  const topology = buildTopology(project, linksOf(project));
  const label = nodeLabeller(project);
  const routed: Routed[] = [];
  const refusals: Refused[] = [];
  const flows = flowsOf(project).map((flow, i, all) => {
    onProgress(i / all.length);
    const demand = { flow, ...endsOf(flow, topology) };
    const refusal = obstacle(topology, CARRIER, demand, label);
    if (refusal) {
      const refused = refuse(demand, refusal, null);
      refusals.push(refused);
      return refused.flow;
    }
    const path = cheapestPath(topology, demand, transmissionCost) ?? [];
    const route = { flow, path, reliability: path.reduce((chance, arc) => chance * hopDelivery(arc), 1) };
    routed.push(route);
    return routedFlow(route);
  });

  const loads = channelLoads(topology, routed);
  const plan: Plan = {
    method: 'shortest',
    slotframe: 0,
    slotMs: 0,
    channels: 1,
    sharedSlots: 0,
    flows,
    cells: [],
    nodes: topology.vertices.map(({ id, index }) => ({
      id,
      txCells: 0,
      rxCells: 0,
      load: loads[index] ?? 0,
    })),
    packets: [],
    findings: [],
  };
  plan.findings = [
    ...refusalFindings(refusals),
    ...channelFindings(project, routed, loads),
    ...misspellings(project),
    ...reliabilityFindings(routed),
    ...planFindings(project, topology, plan),
  ];
  return plan;
}
