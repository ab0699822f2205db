import { methodOf, nodeLabeller } from '../../shared/model/defaults';
import type { Finding } from '../../shared/model/finding';
import type { Plan, PlannedFlow } from '../../shared/model/plan';
import type { PlanningMethod, Project } from '../../shared/model/project';
import { formatMs } from '../../shared/units';
import { balancedMethod } from './balanced-method';
import { paperMethod, shortestMethod } from './baselines';
import type { Method } from './draft';
import { planFindings } from './plan-findings';
import { admittedFlow, cellsOf, nodeLoads, refusedFlow } from './planned-flow';
import { problemOf, type Demand } from './problem';
import { explainRefusal, type Refusal } from './refusal';
import { Suggester, type Suggestion } from './suggestion';
import { verifySchedule } from './verify';

const METHODS: Record<PlanningMethod, Method> = {
  balanced: balancedMethod,
  paper: paperMethod,
  shortest: shortestMethod,
};
/** The share of the progress bar that drafting takes; explaining refusals takes the rest. */
const DRAFTING_SHARE = 0.7;

function refuse(
  { flow }: Demand,
  refusal: Refusal,
  suggestion: Suggestion | null,
  ownPeriod: boolean,
): [PlannedFlow, Finding] {
  const relaxed = suggestion?.relaxed;
  const suggestedDeadlineMs = relaxed?.flow.deadlineMs ?? null;
  const suggestedPeriodMs =
    relaxed && ownPeriod && relaxed.flow.periodMs > flow.periodMs ? relaxed.flow.periodMs : null;
  const period = suggestedPeriodMs === null ? '' : `, with a period of ${formatMs(suggestedPeriodMs)},`;
  let outlook = '';
  const where = suggestion?.proven ? '' : ' in this slotframe';
  if (relaxed) outlook = ` A deadline of ${formatMs(suggestedDeadlineMs)}${period} would fit${where}.`;
  else if (refusal.route) outlook = ' No deadline fits beside the admitted flows.';

  const reason = refusal.cause + outlook;
  const bottleneck = refusal.bottleneck?.id ?? null;
  const nodes = [...new Set([bottleneck, flow.from, flow.to])].filter((id) => id !== null);
  return [
    { ...refusedFlow(flow, reason), bottleneck, suggestedDeadlineMs, suggestedPeriodMs },
    {
      rule: 'flow-refused',
      severity: 'error',
      message: `Flow ${flow.id} was refused.`,
      evidence: reason,
      advice: refusal.advice,
      nodes,
      flows: [flow.id],
    },
  ];
}

/** Routes and schedules a project's flows. The same project always gives the same plan. */
export function planProject(
  project: Project,
  onProgress: (fraction: number) => void = () => undefined,
): Plan {
  const problem = problemOf(project);
  const name = methodOf(project);
  const method = METHODS[name];
  const draft = method.draft(problem, (fraction) => {
    onProgress(fraction * DRAFTING_SHARE);
  });

  const { grid, placements } = draft;
  const suggester = new Suggester(problem, method, draft);
  const label = nodeLabeller(project);
  const flows: PlannedFlow[] = [];
  const refusals: Finding[] = [];
  for (const [i, demand] of problem.demands.entries()) {
    const { index } = demand.flow;
    const placement = placements.get(demand);
    if (placement) {
      flows[index] = admittedFlow(demand, placement, grid);
      continue;
    }
    onProgress(DRAFTING_SHARE + ((1 - DRAFTING_SHARE) * i) / problem.demands.length);
    const refusal = explainRefusal(problem, draft, demand, name === 'balanced', label);
    const suggestion = refusal.route && suggester.suggest(demand, refusal.route);
    const [flow, finding] = refuse(
      demand,
      refusal,
      suggestion,
      project.flows?.[index]?.periodMs !== undefined,
    );
    flows[index] = flow;
    refusals.push(finding);
  }

  const cells = [...placements]
    .sort(([a], [b]) => a.flow.index - b.flow.index)
    .flatMap(([demand, placement]) => cellsOf(demand.flow, placement, grid));
  const { slotMs, channels, sharedSlots } = problem.tsch;
  const plan: Plan = {
    method: name,
    slotframe: grid.length,
    slotMs,
    channels,
    sharedSlots,
    flows,
    cells,
    nodes: nodeLoads(project.nodes, cells, grid.capacity),
    packets: problem.carrier.packets(project, cells, grid.length),
    findings: [],
  };
  plan.findings = [
    ...verifySchedule(project, plan),
    ...refusals,
    ...planFindings(project, problem.topology, plan),
  ];
  return plan;
}
