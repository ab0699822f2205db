import type { Change, RehearsedFigures, Rehearsal } from '../../../shared/model/change';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import type { SimulationReport } from '../../../shared/model/simulation';
import { ChangeRunner } from '../../control/changes/change-runner';
import { TRAITS } from '../../control/sdn-wise/firmware';
import { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { planProject } from '../../planning/plan-project';
import { Simulation } from '../simulation';
import { partsOf } from '../stacks';

const SEEDS = [1, 2, 3];
/** Longer than any rule lasts by itself, so that what the nodes' timers do to a change shows. */
const DURATION_S = 300;
const LONGEST_FORMATION_S = 600;
/** After the network has formed, for the flows to get their routes. */
const SETTLING_S = 20;
const LONGEST_CHANGE_S = 300;

/** Fresh, for the twin's nodes have values of their own. */
function unapplied(change: Change): Change {
  const steps = change.steps.map(({ node, target, wanted, text, hex }) => ({
    node,
    target,
    wanted,
    text,
    hex,
    holds: 'before' as const,
  }));
  return { ...change, steps, state: 'rehearsed', appliedMs: null, log: [] };
}

function figuresBetween(start: SimulationReport, end: SimulationReport): RehearsedFigures {
  const grown = (pick: (report: SimulationReport) => number): number => pick(end) - pick(start);
  const [delivered, lost] = [grown((report) => report.delivered), grown((report) => report.lost)];
  return {
    deliveryRatio: delivered + lost > 0 ? delivered / (delivered + lost) : null,
    meanLatencyMs:
      delivered > 0 ? grown((report) => (report.meanLatencyMs ?? 0) * report.delivered) / delivered : null,
    lifetimeDays: end.lifetimeDays,
    controlMessages: grown(({ control }) =>
      Object.entries(control).reduce((sum, [type, count]) => sum + (type === 'data' ? 0 : count), 0),
    ),
  };
}

function meanOf(runs: readonly { figures: RehearsedFigures }[]): RehearsedFigures {
  const mean = (name: keyof RehearsedFigures): number | null => {
    const values = runs.flatMap(({ figures }) => figures[name] ?? []);
    return values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : null;
  };
  return {
    deliveryRatio: mean('deliveryRatio'),
    meanLatencyMs: mean('meanLatencyMs'),
    lifetimeDays: mean('lifetimeDays'),
    controlMessages: Math.round(mean('controlMessages') ?? 0),
  };
}

interface Run {
  figures: RehearsedFigures;
  confirmed: boolean;
  linked: Set<NodeId>;
}

/** Runs the observed network with the changes in force, once without this change and once with it. */
export function rehearse(observed: Project, inForce: readonly Change[], change: Change): Rehearsal {
  const plan = planProject(observed);
  const { controller, twin } = partsOf(observed);
  const run = (seed: number, applies: boolean): Run => {
    const changes = new ChangeRunner([...inForce, change].map(unapplied));
    const plane = new ControlPlane(observed, plan, controller, TRAITS.twin, changes);
    plane.arm(0);
    const simulation = new Simulation(observed, seed, plane, twin);
    const waitFor = (done: () => boolean, longestS: number): void => {
      for (const endS = simulation.timeS + longestS; !done() && simulation.timeS < endS;) {
        simulation.advanceTo(simulation.timeS + 1);
      }
    };
    const apply = (id: number): void => {
      if (changes.underWay) return;
      changes.apply(id, simulation.timeS * 1000);
      simulation.wake();
    };
    waitFor(
      () => (plane.serviceMs ?? Infinity) <= (simulation.timeS - SETTLING_S) * 1000,
      LONGEST_FORMATION_S,
    );
    for (const { id } of inForce) {
      apply(id);
      waitFor(() => !changes.underWay, LONGEST_CHANGE_S);
    }
    const start = simulation.report();
    if (applies) apply(change.id);
    simulation.advanceTo(simulation.timeS + DURATION_S);
    return {
      figures: figuresBetween(start, simulation.report()),
      confirmed: changes.all.at(-1)?.state === 'confirmed',
      linked: plane.circumstances.network.linked,
    };
  };
  const before = SEEDS.map((seed) => run(seed, false));
  const after = SEEDS.map((seed) => run(seed, true));
  return {
    ...{
      nodes: observed.nodes.length,
      flows: observed.flows?.length ?? 0,
      durationS: DURATION_S,
      seeds: SEEDS.length,
    },
    before: meanOf(before),
    after: meanOf(after),
    confirmed: after.every(({ confirmed }) => confirmed),
    cutOff: observed.nodes
      .map(({ id }) => id)
      .filter(
        (id) => before.every(({ linked }) => linked.has(id)) && !after.some(({ linked }) => linked.has(id)),
      ),
  };
}
