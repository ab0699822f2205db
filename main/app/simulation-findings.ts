import { flowsOf, nodeLabeller } from '../../shared/model/defaults';
import { INCIDENT_TYPES } from '../../shared/model/events';
import type { Finding } from '../../shared/model/finding';
import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { FlowReport, NodeReport, SimulationReport } from '../../shared/model/simulation';
import { capitalised, counted, formatDays, formatMs, formatRatio, listed } from '../../shared/units';

/** What a run shows that its plan did not. Subjects with the same trouble share one finding. */

/** Standard deviations by which losses must exceed those planned for, before they count as more than bad luck. */
const LOSS_MARGIN = 3;
/** A flow may take this long to begin after the network has formed. */
const START_GRACE_S = 30;
const SHORT_LIFE_DAYS = 365;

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

function flowFindings(project: Project, planned: Plan, current: Plan, report: Report): Finding[] {
  const flows = flowsOf(project).flatMap((flow) => {
    const [measured, first, now] = [
      report.flows[flow.index],
      planned.flows[flow.index],
      current.flows[flow.index],
    ];
    if (!measured || !first?.admitted || !now) return [];
    const expectedLoss = (measured.delivered + measured.lost) * (1 - (first.reliability ?? 1));
    const unlucky = expectedLoss > 0 ? expectedLoss + LOSS_MARGIN * Math.sqrt(expectedLoss) + 1 : 0;
    return [
      { ...measured, flow, now, route: first.path.join(' → '), failing: measured.deadlineMisses > unlucky },
    ];
  });
  const overdue = report.serviceS !== null && report.durationS > report.serviceS + START_GRACE_S;
  return [
    ...about(
      flows.filter(({ now }) => !now.admitted),
      {
        rule: 'flow-stranded',
        severity: 'error',
        trouble: 'can no longer be routed',
        advice: 'Revive the node, or add a repeater that gives a second way.',
      },
      ({ id, route }) => `${id} (planned ${route})`,
    ),
    ...about(
      flows.filter(({ began, flow, now }) => overdue && !began && flow.startS === null && now.admitted),
      {
        rule: 'flow-not-begun',
        severity: 'warning',
        trouble: 'did not begin',
        advice: 'Look for a weak link on the route: the packet that installs it has not got through.',
      },
      ({ id, now }) => `${id} (${now.path.join(' → ')})`,
    ),
    ...about(
      flows.filter(({ failing, now }) => failing && now.admitted),
      {
        rule: 'deadline-missed',
        severity: 'warning',
        trouble: 'missed more deadlines than planned',
        advice:
          'Compare the misses with the events in the timeline. A lower flow on another route gives a priority-1 flow one to borrow.',
      },
      ({ id, deadlineMisses, generated, worstGapMs }) =>
        `${id} (${deadlineMisses} of ${generated} packets, longest gap ${formatMs(worstGapMs)})`,
    ),
  ];
}

function nodeFindings(project: Project, report: Report): Finding[] {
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
      ({ id, state }) => `${label(id)} (${state === 'failed' ? 'failed' : 'battery empty'})`,
    ),
    ...about(
      serving.filter(({ state }) => state === 'scanning'),
      {
        rule: 'not-joined',
        severity: 'warning',
        trouble: 'cannot find the network',
        advice:
          'A revived node needs minutes, as beacons are rare. Otherwise move it, or add a repeater: scanning empties a battery in days.',
      },
      ({ id }) => label(id),
    ),
    ...about(
      shortLived,
      {
        rule: 'short-lifetime',
        severity: 'info',
        trouble: 'will need a battery within a year',
        advice:
          'Lengthen the deadlines of the flows that they carry, or give them mains power or a larger battery.',
      },
      ({ id, lifetimeDays, serviceDutyCycle }) =>
        `${label(id)} (${formatDays(lifetimeDays)}, radio on ${formatRatio(serviceDutyCycle)} of the time)`,
    ),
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
  return [
    ...flowFindings(project, planned, current, report),
    ...nodeFindings(project, report),
    ...runFindings(project),
  ];
}
