import { methodOf, nodeLabeller } from '../../shared/model/defaults';
import type { Plan, PlannedFlow } from '../../shared/model/plan';
import type { PlanningMethod, Project } from '../../shared/model/project';
import { balancedMethod } from './balanced-method';
import { paperMethod, shortestMethod } from './baselines';
import { planContention } from './contention/plan';
import type { Method } from './draft';
import { misspellings } from './misspellings';
import { planFindings } from './plan-findings';
import { admittedFlow, cellsOf, nodeLoads } from './planned-flow';
import { problemOf } from './problem';
import { explainRefusal } from './refusal';
import { refusalFindings, refuse, type Refused } from './refused-flows';
import { shortfalls } from './shortfalls';
import { Suggester } from './suggestion';
import { verifySchedule } from './verify';

const METHODS: Record<PlanningMethod, Method> = {
  balanced: balancedMethod,
  paper: paperMethod,
  shortest: shortestMethod,
};
/** The share of the progress bar that drafting takes; explaining refusals takes the rest. */
const DRAFTING_SHARE = 0.7;

/** Routes a project's flows, and schedules them if its stack has slots. The same project always gives the same plan. */
export function planProject(
  project: Project,
  onProgress: (fraction: number) => void = () => undefined,
): Plan {
  if (project.stack === 'sdn-wise') return planContention(project, onProgress);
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
  const refusals: Refused[] = [];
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
    const refused = refuse(demand, refusal, suggestion);
    flows[index] = refused.flow;
    refusals.push(refused);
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
    ...refusalFindings(refusals),
    ...misspellings(project),
    // A flow with no cells has just been told of, as refused.
    ...shortfalls(project, plan).filter(({ rule }) => rule !== 'flow-unserved'),
    ...planFindings(project, problem.topology, plan),
  ];
  return plan;
}
