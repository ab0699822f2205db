import { flowsOf, nodeLabeller, routeLabeller } from '../../shared/model/defaults';
import { INCIDENT_TYPES } from '../../shared/model/events';
import type { Finding } from '../../shared/model/finding';
import { hasSchedule, type Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { FlowReport, NodeReport, SimulationReport } from '../../shared/model/simulation';
import { capitalised, counted, formatDays, formatMs, formatRatio, listed } from '../../shared/units';
import { adviceFor, type Advice } from './simulation-advice';

/** What a run shows that its plan did not. Subjects with the same trouble share one finding. */

/** Standard deviations by which losses must exceed those planned for, before they count as more than bad luck. */
const LOSS_MARGIN = 3;
/** Without slots some frames collide, and no gap is promised. A flow with no target is held to this. */
const CONTENTION_RELIABILITY = 0.99;
/** A flow may take this long to begin after the network has formed. */
const START_GRACE_S = 30;
const SHORT_LIFE_DAYS = 365;
const VERY_SHORT_LIFE_DAYS = 90;

type Report = Omit<SimulationReport, 'findings'>;
type Wording = Pick<Finding, 'rule' | 'severity' | 'advice'> & { trouble: string };

function about<Subject extends FlowReport | NodeReport>(
  subjects: readonly Subject[],
  { trouble, ...wording }: Wording,
  evidenceOf: (subject: Subject) => string,
): Finding[] {
  const flows = subjects.flatMap(({ id }) => (typeof id === 'string' ? [id] : []));
  const nodes = subjects.flatMap(({ id }) => (typeof id === 'number' ? [id] : []));
  if (subjects.length === 0) return [];
  const message = `${counted(subjects.length, flows.length > 0 ? 'flow' : 'node')} ${trouble}.`;
  return [
    { ...wording, message, evidence: capitalised(`${listed(subjects.map(evidenceOf))}.`), nodes, flows },
  ];
}

function flowFindings(
  project: Project,
  planned: Plan,
  current: Plan,
  report: Report,
  advice: Advice,
): Finding[] {
  const scheduled = hasSchedule(project);
  const flows = flowsOf(project).flatMap((flow) => {
    const [measured, first, now] = [
      report.flows[flow.index],
      planned.flows[flow.index],
      current.flows[flow.index],
    ];
    if (!measured || !first?.admitted || !now) return [];
    const bearable = scheduled ? 0 : 1 - (flow.reliability ?? CONTENTION_RELIABILITY);
    const expected = (measured.delivered + measured.lost) * Math.max(bearable, 1 - (first.reliability ?? 1));
    const unlucky = expected > 0 ? expected + LOSS_MARGIN * Math.sqrt(expected) + 1 : 0;
    const lostEnd = now.bottleneck !== null && [first.path[0], first.path.at(-1)].includes(now.bottleneck);
    return [
      {
        ...measured,
        flow,
        now,
        lostEnd,
        failing: Math.max(measured.deadlineMisses, scheduled ? measured.longGaps : 0) > unlucky,
      },
    ];
  });
  const label = nodeLabeller(project);
  const route = routeLabeller(project);
  const culprit = ({ id, now }: (typeof flows)[number]): string =>
    now.bottleneck === null ? id : `${id}, at ${label(now.bottleneck)}`;
  const overdue = report.serviceS !== null && report.durationS > report.serviceS + START_GRACE_S;
  return [
    ...about(
      flows.filter(({ now, lostEnd }) => !now.admitted && lostEnd),
      {
        rule: 'flow-cut-off',
        severity: 'error',
        trouble: 'lost a source or a destination',
        advice: 'Revive that node. A flow moves to another root only if its end is set to any root.',
      },
      culprit,
    ),
    ...about(
      flows.filter(({ now, lostEnd }) => !now.admitted && !lostEnd),
      {
        rule: 'flow-stranded',
        severity: 'error',
        trouble: 'could not be rerouted',
        advice: advice.stranded,
      },
      ({ id, now }) => `${id} (${now.reason?.replace(/^I(.*)\.$/, 'i$1') ?? ''})`,
    ),
    ...about(
      flows.filter(({ began, flow, now }) => overdue && !began && flow.startS === null && now.admitted),
      {
        rule: 'flow-not-begun',
        severity: 'warning',
        trouble: 'did not begin',
        advice: advice.notBegun,
      },
      ({ id, now }) => `${id} (${route(now.path)})`,
    ),
    ...about(
      flows.filter(({ failing, now }) => failing && now.admitted),
      {
        rule: 'deadline-missed',
        severity: 'warning',
        trouble: scheduled ? 'missed more deadlines than planned' : 'had many packets late or lost',
        advice: advice.missed,
      },
      ({ id, deadlineMisses, worstGapMs }) =>
        `${id} (${counted(deadlineMisses, 'packet')} late or lost, longest gap ${formatMs(worstGapMs)})`,
    ),
  ];
}

function nodeFindings(project: Project, report: Report, advice: Advice): Finding[] {
  const label = nodeLabeller(project);
  const serving = report.serviceS === null ? [] : report.nodes;
  const shortLived = serving
    .filter(
      ({ state, mainsPowered, lifetimeDays }) =>
        state === 'joined' && !mainsPowered && (lifetimeDays ?? Infinity) < SHORT_LIFE_DAYS,
    )
    .sort((a, b) => (a.lifetimeDays ?? 0) - (b.lifetimeDays ?? 0));
  return [
    ...about(
      report.nodes.filter(({ state }) => state === 'failed' || state === 'drained'),
      {
        rule: 'node-down',
        severity: 'warning',
        trouble: 'went down',
        advice: 'Revive a failed node, or replace an empty battery, and it will join again.',
      },
      ({ id, state }) => `${label(id)} ${state === 'failed' ? 'failed' : 'ran out of battery'}`,
    ),
    ...about(
      serving.filter(({ state }) => state === 'scanning'),
      {
        rule: 'not-joined',
        severity: 'warning',
        trouble: 'cannot find the network',
        advice: advice.notJoined,
      },
      ({ id }) => label(id),
    ),
    ...about(
      shortLived,
      {
        rule: 'short-lifetime',
        severity: (shortLived[0]?.lifetimeDays ?? 0) < VERY_SHORT_LIFE_DAYS ? 'warning' : 'info',
        trouble: 'will need a battery within a year',
        advice: advice.shortLife,
      },
      ({ id, lifetimeDays, serviceDutyCycle }) =>
        `${label(id)} in ${formatDays(lifetimeDays)} (radio on ${formatRatio(serviceDutyCycle)} of the time)`,
    ),
  ];
}

function moveFindings(project: Project): Finding[] {
  const moves = project.links ? (project.events ?? []).filter(({ type }) => type === 'move') : [];
  if (moves.length === 0) return [];
  const nodes = [...new Set(moves.map(({ node }) => Number(node)))];
  return [
    {
      rule: 'move-without-effect',
      severity: 'warning',
      message: 'Moving a node changes no link.',
      evidence: `The project lists its links, so they stay as they are through ${counted(moves.length, 'move')} of ${listed(nodes.map(nodeLabeller(project)))}.`,
      advice: 'Derive the links from the radio range, or change them with link events.',
      nodes,
      flows: [],
    },
  ];
}

function runFindings(project: Project): Finding[] {
  const unknown = [...new Set(project.events?.map(({ type }) => type))].filter(
    (type) => !INCIDENT_TYPES.includes(type),
  );
  if (unknown.length === 0) return [];
  return [
    {
      rule: 'event-skipped',
      severity: 'warning',
      message: 'Some events are skipped.',
      evidence: `The twin does not know the type ${listed(unknown.map((type) => `"${type}"`))}.`,
      advice: `Use ${INCIDENT_TYPES.join(', ')}.`,
      nodes: [],
      flows: [],
    },
  ];
}

export function simulationFindings(
  project: Project,
  planned: Plan,
  current: Plan,
  report: Report,
): Finding[] {
  const advice = adviceFor(project, report.timeline);
  return [
    ...flowFindings(project, planned, current, report, advice),
    ...nodeFindings(project, report, advice),
    ...moveFindings(project),
    ...runFindings(project),
  ];
}
