import { planProject } from '../main/planning/plan-project';
import type { PlanningMethod, Project } from '../shared/model/project';
import type { FlowReport, SimulationReport } from '../shared/model/simulation';
import { example, simulate } from './examples';
import { mean, percent, printSection, SEEDS } from './section';

/** Table 2 and test 3 of the paper: a run of seven minutes, with node 8 failing after five. */
const DURATION_S = 420;
const FAILURE_S = 300;

function range(values: readonly number[], digits = 0): string {
  const [low, high] = [Math.min(...values).toFixed(digits), Math.max(...values).toFixed(digits)];
  return low === high ? low : `${low} to ${high}`;
}

function flowsNamed(reports: readonly SimulationReport[], prefix: string): FlowReport[] {
  return reports.flatMap(({ flows }) => flows.filter(({ id }) => id.startsWith(prefix)));
}

function motesCurrentMa({ nodes }: SimulationReport): number {
  return mean(nodes.filter((node) => !node.mainsPowered).map((node) => node.meanCurrentMa));
}

export function benchSlicingPaper(): void {
  const paper = example('slicing-paper');
  const nodeTen = (method: PlanningMethod): Project => ({
    ...paper,
    tsch: {},
    planner: { method },
    flows: paper.flows?.filter((flow) => flow.from === 10),
  });
  const runs = (project: Project): SimulationReport[] =>
    SEEDS.map((seed) => simulate(project, DURATION_S, seed));
  const [published, shortest, balanced] = [
    runs(nodeTen('paper')),
    runs(nodeTen('shortest')),
    runs(nodeTen('balanced')),
  ];
  const slow = runs({ ...nodeTen('paper'), sdnWise: { fastFormation: false } });
  // Each seed fails the node at another point of the slotframe.
  const failed = SEEDS.map((seed) =>
    simulate(
      { ...paper, events: [{ atS: FAILURE_S + seed * 0.02, type: 'fail', node: 8 }] },
      DURATION_S,
      seed,
    ),
  );

  const lifetime = (reports: SimulationReport[]): number =>
    mean(reports.map((report) => report.lifetimeDays ?? 0));
  const gapSlots = (flows: FlowReport[]): string => range(flows.map((flow) => (flow.worstGapMs ?? 0) / 10));
  const misses = (flows: FlowReport[]): string =>
    String(flows.reduce((sum, flow) => sum + flow.deadlineMisses, 0));
  const replanS = failed.map(({ timeline }) => {
    const at = (kind: string): number => timeline.find((entry) => entry.kind === kind)?.atS ?? NaN;
    return at('replan') - at('incident');
  });
  const convergedS = (reports: SimulationReport[]): string =>
    mean(reports.map((report) => report.convergedS ?? NaN)).toFixed(0);

  printSection(
    `The slicing paper's network: ${SEEDS.length} seeds of ${DURATION_S} s`,
    ['Figure', 'Paper', 'Meshwright'],
    [
      ["Slotframe for node 10's flows, slots", '19', String(planProject(nodeTen('paper')).slotframe)],
      ['Deadlines missed', '0', misses(flowsNamed(published, 'flow'))],
      ["Flow 1's longest gap when node 8 fails, slots", '40', gapSlots(flowsNamed(failed, 'flow-1'))],
      ["Deadlines that node 9's flows miss then", '0', misses(flowsNamed(failed, 'node-9'))],
      ['From the failure until the controller replans, s', 'about 2, installed', range(replanS, 1)],
      [
        "Flow 3's longest gap, which ends when the new route is in, slots",
        '',
        gapSlots(flowsNamed(failed, 'flow-3')),
      ],
      [
        'Lifetime on Algorithm 1 over shortest paths',
        '1.33',
        (lifetime(published) / lifetime(shortest)).toFixed(2),
      ],
      [
        'Lifetime on the balanced method over shortest paths',
        '',
        (lifetime(balanced) / lifetime(shortest)).toFixed(2),
      ],
      [
        'Extra energy of Algorithm 1, all motes',
        '9 %',
        percent(mean(published.map(motesCurrentMa)) / mean(shortest.map(motesCurrentMa)) - 1),
      ],
      ['Convergence with beacons every 16 s, s', '152', convergedS(slow)],
      ['Convergence with fast formation, s', '', convergedS(published)],
    ],
  );
}
