import { flowsOf } from '../../../shared/model/defaults';
import type { Plan, PlannedFlow } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { counted, formatMs, formatRatio } from '../../../shared/units';
import { findingLines } from './findings-text';
import { table } from './table';

function refusalText({ suggestedDeadlineMs }: PlannedFlow): string {
  return suggestedDeadlineMs === null ? 'refused' : `refused; try ${formatMs(suggestedDeadlineMs)}`;
}

export function planText(project: Project, plan: Plan): string[][] {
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
      { title: 'Route', cell: (flow) => (flow.admitted ? flow.path.join(' → ') : refusalText(flow)) },
    ],
    plan.flows,
  );
  return [summary, flows, findingLines(plan.findings)];
}
