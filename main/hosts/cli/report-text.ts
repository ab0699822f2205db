import { nodeLabeller, routeUpdateOf } from '../../../shared/model/defaults';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import type { FlowReport, NodeReport, SimulationReport } from '../../../shared/model/simulation';
import {
  counted,
  formatCount,
  formatCurrent,
  formatDays,
  formatMs,
  formatRatio,
} from '../../../shared/units';
import { findingLines } from './findings-text';
import { table } from './table';

function seconds(timeS: number): string {
  return `${Number(timeS.toFixed(2))} s`;
}

function summaryLines(project: Project, report: SimulationReport): string[] {
  const { serviceS, firstToDrain } = report;
  const service =
    serviceS === null ? 'The network is still forming.' : `In service after ${seconds(serviceS)}.`;
  const control = Object.entries(report.control).map(([type, count]) => `${count} ${type}`);
  const idle = report.flows.filter((flow) => !flow.began).length;
  const updates = project.stack === 'sdn-wise' ? ` Route updates: ${routeUpdateOf(project)}.` : '';
  const lines = [
    `Simulated ${seconds(report.durationS)} with seed ${report.seed}. ${service}${updates}`,
    `Delivered ${formatCount(report.delivered)} of ${counted(report.generated, 'packet')} (${formatCount(report.deadlineMisses - report.lost)} late); ` +
      `${formatCount(report.lost)} lost, ${report.generated - report.delivered - report.lost} on their way. ` +
      `Mean latency: ${formatMs(report.meanLatencyMs)}.`,
    ...(idle > 0 ? [`${idle} of ${counted(report.flows.length, 'flow')} never began.`] : []),
    `Control messages: ${control.join(', ') || 'none'}.`,
  ];
  if (firstToDrain === null) return lines;
  const label = nodeLabeller(project)(firstToDrain);
  const drainedS = report.nodes.find(({ id }) => id === firstToDrain)?.drainedS ?? null;
  const when = drainedS === null ? `in ${formatDays(report.lifetimeDays)}` : `at ${seconds(drainedS)}`;
  return [...lines, `First battery to run out: ${label}, ${when}.`];
}

function flowLines(plan: Plan, flows: FlowReport[]): string[] {
  const refused = new Set(plan.flows.filter((flow) => !flow.admitted).map(({ id }) => id));
  // With no slots to wait for, a refused flow gets through once a move has given it a route.
  const state = ({ id, began, delivered }: FlowReport): string =>
    refused.has(id) && delivered === 0 ? 'refused' : began ? 'ran' : 'never began';
  return table<FlowReport>(
    [
      { title: 'Flow', cell: ({ id }) => id },
      { title: 'State', cell: state },
      { title: 'Generated', figure: true, cell: (flow) => flow.generated },
      { title: 'Delivered', figure: true, cell: (flow) => flow.delivered },
      { title: 'Delivery', figure: true, cell: (flow) => formatRatio(flow.deliveryRatio) },
      { title: 'Late or lost', figure: true, cell: (flow) => flow.deadlineMisses },
      { title: 'Mean latency', figure: true, cell: (flow) => formatMs(flow.meanLatencyMs) },
      { title: 'Worst gap', figure: true, cell: (flow) => formatMs(flow.worstGapMs) },
    ],
    flows,
  );
}

function nodeLines(project: Project, nodes: NodeReport[]): string[] {
  const names = new Map(project.nodes.map(({ id, name }) => [id, name]));
  return table<NodeReport>(
    [
      { title: 'Node', cell: ({ id }) => `${id} ${names.get(id) ?? ''}`.trimEnd() },
      { title: 'State', cell: (node) => node.state },
      { title: 'Parent', figure: true, cell: (node) => node.parent ?? '–' },
      { title: 'Radio on in service', figure: true, cell: (node) => formatRatio(node.serviceDutyCycle) },
      { title: 'Current', figure: true, cell: (node) => formatCurrent(node.meanCurrentMa) },
      {
        title: 'Lifetime',
        figure: true,
        cell: (node) => (node.mainsPowered ? 'mains' : formatDays(node.lifetimeDays)),
      },
    ],
    nodes,
  );
}

export function reportText(project: Project, plan: Plan, report: SimulationReport): string[][] {
  const timeline = table(
    [
      { title: 'Time', figure: true, cell: ({ atS }) => seconds(atS) },
      { title: 'Event', cell: ({ message }) => message },
    ],
    report.timeline,
  );
  const told = new Set(report.findings.map(({ message }) => message));
  const findings = [...plan.findings.filter(({ message }) => !told.has(message)), ...report.findings];
  return [
    summaryLines(project, report),
    flowLines(plan, report.flows),
    nodeLines(project, report.nodes),
    timeline,
    findingLines(findings),
  ];
}
