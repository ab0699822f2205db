import { InputError } from '../../shared/input-error';
import { flowsOf, tschOf, type Flow, type TschSettings } from '../../shared/model/defaults';
import { linksOf, type Link } from '../../shared/model/links';
import type { Project } from '../../shared/model/project';
import { carrierOf, type Carrier } from './carrier';
import { buildTopology, type Topology, type Vertex } from './topology';

/** A flow in the planner's terms: slots and vertices. */
export interface Demand {
  flow: Flow;
  deadlineSlots: number;
  periodSlots: number;
  /** One vertex each, or every root for an end that the flow leaves open. */
  sources: Vertex[];
  targets: Vertex[];
}

export interface Problem {
  topology: Topology;
  tsch: TschSettings;
  carrier: Carrier;
  /** In the traffic manager's order. */
  demands: Demand[];
  /** Nodes that no route may enter. */
  shunned?: ReadonlySet<Vertex>;
}

/** The most slots that may pass between two repetitions. */
export function intervalOf(demand: Demand): number {
  return Math.min(demand.deadlineSlots, demand.periodSlots);
}

/** The fewest times that a flow has to be served in a slotframe of this length. */
export function fewestRepetitions(demand: Demand, length: number): number {
  return Math.ceil(length / intervalOf(demand));
}

export function endsOf(flow: Flow, topology: Topology): Pick<Demand, 'sources' | 'targets'> {
  const end = (id: number | null, other: number | null): Vertex[] =>
    id === null ? topology.roots.filter((root) => root.id !== other) : [topology.byId.get(id) ?? []].flat();
  return { sources: end(flow.from, flow.to), targets: end(flow.to, flow.from) };
}

export function demandOf(flow: Flow, topology: Topology, slotMs: number): Demand {
  // The margin keeps a deadline of exactly n fractional slots from rounding down to n - 1.
  const slots = (ms: number): number => Math.floor(ms / slotMs + 1e-9);
  return {
    flow,
    deadlineSlots: slots(flow.deadlineMs),
    periodSlots: slots(flow.periodMs),
    ...endsOf(flow, topology),
  };
}

/** The paper's traffic manager (section 3.1): by priority, then by deadline. */
export function inTrafficOrder(demands: readonly Demand[]): Demand[] {
  return demands.toSorted(
    (a, b) =>
      a.flow.priority - b.flow.priority || intervalOf(a) - intervalOf(b) || a.flow.index - b.flow.index,
  );
}

function checkSlotframe({ slotframe, sharedSlots }: TschSettings, { maxSlotframe }: Carrier): void {
  if (slotframe === null) return;
  if (slotframe > maxSlotframe) {
    throw new InputError(
      `The slotframe is fixed at ${slotframe} slots, but this stack allows at most ${maxSlotframe} slots.`,
    );
  }
  if (slotframe <= sharedSlots) {
    throw new InputError(
      `The slotframe is fixed at ${slotframe} slots, which leaves nothing beside ${sharedSlots} shared slots.`,
    );
  }
}

export function problemOf(project: Project, links: readonly Link[] = linksOf(project)): Problem {
  const carrier = carrierOf(project);
  const tsch = tschOf(project);
  checkSlotframe(tsch, carrier);
  const topology = buildTopology(project, links);
  const demands = flowsOf(project).map((flow) => demandOf(flow, topology, tsch.slotMs));
  return { topology, tsch, carrier, demands: inTrafficOrder(demands) };
}
