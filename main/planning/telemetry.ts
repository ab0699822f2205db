import { LIMITS } from '../../shared/limits';
import { nodeLabeller, tschOf } from '../../shared/model/defaults';
import { linksOf } from '../../shared/model/links';
import { hasSchedule } from '../../shared/model/plan';
import type { Project, ProjectFlow } from '../../shared/model/project';
import { counted, formatMs, formatRatio, listed } from '../../shared/units';
import { balancedMethod } from './balanced-method';
import { carrierOf } from './carrier';
import { planContention } from './contention/plan';
import { problemOf } from './problem';
import { verticesOf } from './routing/route';
import { buildTopology, type Vertex } from './topology';

const PERIOD_MS = 30_000;
/** Two periods, so that a reading which takes a slotframe longer is not an alarm. */
const DEADLINE_MS = 2 * PERIOD_MS;
/** Retries take slots. The target is lowered, this far and no further, before any node goes without a flow. */
const TARGETS = [0.99, 0.95, 0.9];

export interface Telemetry {
  flows: ProjectFlow[];
  assumed: string[];
  leftOut: string[];
}

/** The flows that the planner admits, each with the root that it chose. */
function admitted(project: Project, flows: ProjectFlow[]): ProjectFlow[] {
  const { placements } = balancedMethod.draft(problemOf({ ...project, flows }), () => undefined);
  const rootOf = new Map(
    [...placements].map(([{ flow }, { route }]) => [flow.id, verticesOf(route).at(-1)?.id]),
  );
  return flows
    .filter(({ id }) => rootOf.has(id))
    .map(({ id, from, ...rest }) => ({ id, from, to: rootOf.get(id), ...rest }));
}

function readings(sources: readonly Vertex[]): ProjectFlow[] {
  return sources.map(({ id }) => ({
    id: `telemetry-${id}`,
    from: id,
    deadlineMs: DEADLINE_MS,
    periodMs: PERIOD_MS,
  }));
}

function bySource(a: ProjectFlow, b: ProjectFlow): number {
  return (a.from ?? 0) - (b.from ?? 0);
}

function scheduledFlows(project: Project, rootCount: number, nearestFirst: readonly Vertex[]): ProjectFlow[] {
  // Each flow takes at least one slot of a root, so there is no use in trying more; the nearest cost least.
  const sources = nearestFirst.slice(
    0,
    rootCount * (carrierOf(project).maxSlotframe - tschOf(project).sharedSlots),
  );

  let flows: ProjectFlow[] = [];
  for (const reliability of TARGETS) {
    const fitting = admitted(
      project,
      readings(sources).map((flow) => ({ ...flow, reliability })),
    );
    if (fitting.length > flows.length) flows = fitting;
    if (flows.length === sources.length) break;
  }
  flows.sort(bySource);
  // The planner will see another list than the one just tried, and must admit all of that one.
  for (let before = Infinity; flows.length < before; flows = admitted(project, flows)) before = flows.length;
  return flows;
}

/** With no slots to run out of, every source has its flow. */
function contendingFlows(project: Project, sources: readonly Vertex[]): ProjectFlow[] {
  const flows = readings(sources).sort(bySource);
  const plan = planContention({ ...project, flows }, () => undefined);
  return flows.map(({ id, from, ...rest }, i) => ({ id, from, to: plan.flows[i]?.path.at(-1), ...rest }));
}

/** A slow flow to a root from each node that can reach one, as many as fit, so that a bare site runs at once. */
export function telemetryFlows(project: Project): Telemetry {
  const topology = buildTopology(project, linksOf(project));
  const motes = topology.vertices.filter((vertex) => !vertex.root);
  const reachable = motes.filter((vertex) => vertex.depth !== null);
  const sources = reachable.toSorted((a, b) => (a.depth ?? 0) - (b.depth ?? 0)).slice(0, LIMITS.flows);
  const scheduled = hasSchedule(project);
  const flows = scheduled
    ? scheduledFlows(project, topology.roots.length, sources)
    : contendingFlows(project, sources);

  const label = nodeLabeller(project);
  const served = new Set(flows.map((flow) => flow.from));
  const without = (group: typeof motes, why: string): string[] =>
    group.length > 0
      ? [`No flow for ${counted(group.length, 'node')} ${why}: ${listed(group.map(({ id }) => label(id)))}.`]
      : [];
  const retries = scheduled
    ? `, with retries for ${formatRatio(flows[0]?.reliability ?? null)} delivery`
    : '';
  const traffic = `a reading every ${formatMs(PERIOD_MS)} from ${counted(flows.length, 'node')}${retries}`;
  return {
    flows,
    assumed: flows.length > 0 ? [`Traffic: ${traffic}.`] : [],
    leftOut: [
      ...without(
        motes.filter((vertex) => vertex.depth === null),
        'that cannot reach a root',
      ),
      ...without(
        reachable.filter(({ id }) => !served.has(id)),
        scheduled
          ? 'that the schedule has no room for, or whose links are too poor'
          : `past the limit of ${counted(LIMITS.flows, 'flow')}`,
      ),
    ],
  };
}
