import { flowsOf, routeUpdateOf } from '../../../shared/model/defaults';
import { hasSchedule, type Plan, type PlannedFlow } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { counted, formatMs, formatRatio } from '../../../shared/units';
import { findingLines } from './findings-text';
import { table } from './table';

function routeText({ admitted, path, suggestedDeadlineMs }: PlannedFlow): string {
  if (admitted) return path.join(' → ');
  return suggestedDeadlineMs === null ? 'refused' : `refused; try ${formatMs(suggestedDeadlineMs)}`;
}

function routesText(project: Project, plan: Plan): string[][] {
  const asked = new Map(flowsOf(project).map((flow) => [flow.id, flow]));
  const routed = plan.flows.filter((flow) => flow.admitted).length;
  const busiest = Math.max(0, ...plan.nodes.map(({ load }) => load));
  const summary = [
    `${routed} of ${counted(plan.flows.length, 'flow')} routed. Route updates: ${routeUpdateOf(project)}.`,
    `The flows need ${formatRatio(busiest)} of the airtime where the channel is busiest.`,
    'CSMA promises no latency, and the reliability leaves out collisions. Simulate to measure both.',
  ];
  const flows = table<PlannedFlow>(
    [
      { title: 'Flow', cell: ({ id }) => id },
      { title: 'Period', figure: true, cell: ({ id }) => formatMs(asked.get(id)?.periodMs ?? null) },
      { title: 'Reliability', figure: true, cell: (flow) => formatRatio(flow.reliability) },
      { title: 'Route', cell: routeText },
    ],
    plan.flows,
  );
  return [summary, flows, findingLines(plan.findings)];
}

export function planText(project: Project, plan: Plan): string[][] {
  if (!hasSchedule(project)) return routesText(project, plan);
  const asked = new Map(flowsOf(project).map((flow) => [flow.id, flow]));
  const admitted = plan.flows.filter((flow) => flow.admitted).length;
  const summary = [
    `${admitted} of ${counted(plan.flows.length, 'flow')} admitted by the ${plan.method} method.`,
    `Slotframe: ${counted(plan.slotframe, 'slot')} of ${formatMs(plan.slotMs)} (${plan.sharedSlots} shared), ` +
      `${counted(plan.channels, 'channel')}, ${counted(plan.cells.length, 'cell')}.`,
  ];
  const flows = table<PlannedFlow>(
    [
      { title: 'Flow', cell: ({ id }) => id },
      { title: 'Priority', figure: true, cell: ({ id }) => asked.get(id)?.priority ?? '' },
      { title: 'Deadline', figure: true, cell: ({ id }) => formatMs(asked.get(id)?.deadlineMs ?? null) },
      { title: 'Worst latency', figure: true, cell: (flow) => formatMs(flow.worstLatencyMs) },
      { title: 'Worst gap', figure: true, cell: (flow) => formatMs(flow.worstGapMs) },
      { title: 'Reliability', figure: true, cell: (flow) => formatRatio(flow.reliability) },
      { title: 'Route', cell: routeText },
    ],
    plan.flows,
  );
  return [summary, flows, findingLines(plan.findings)];
}
