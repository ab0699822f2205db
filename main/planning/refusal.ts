import type { NodeId } from '../../shared/model/fields';
import { counted, formatMs, formatRatio } from '../../shared/units';
import type { Carrier } from './carrier';
import type { Draft } from './draft';
import { fewestRepetitions, intervalOf, type Demand, type Problem } from './problem';
import { cheapestPath, hopCost } from './routing/cheapest-path';
import { cellCost, routeBy } from './routing/link-cost';
import { meetsTarget, routeOver, slotsPerVertex, type Route } from './routing/route';
import { isDrained, type Topology, type Vertex } from './topology';

/** Why a flow was refused, in the user's words. */
export interface Refusal {
  cause: string;
  advice: string;
  bottleneck: Vertex | null;
  /** The route that a longer deadline might fit on; null if no deadline would help. */
  route: Route | null;
}

type Labeller = (id: NodeId) => string;

function hopeless(cause: string, advice: string, bottleneck: Vertex | null = null): Refusal {
  return { cause, advice, bottleneck, route: null };
}

/** Obstacles that have nothing to do with time. */
export function obstacle(
  topology: Topology,
  carrier: Pick<Carrier, 'maxPayloadBytes' | 'carries'>,
  demand: Pick<Demand, 'flow' | 'sources' | 'targets'>,
  label: Labeller,
): Refusal | null {
  const { flow, sources, targets } = demand;
  if (topology.roots.length === 0) {
    return hopeless('The network has no root.', 'Make one of the nodes a root.');
  }
  if (sources.length === 0 || targets.length === 0) {
    return hopeless('It would start and end at the only root.', 'Name both ends of the flow.');
  }
  if (flow.payloadBytes > carrier.maxPayloadBytes) {
    const cause = `Its payload of ${flow.payloadBytes} bytes is more than the ${carrier.maxPayloadBytes} that a packet holds.`;
    return hopeless(cause, 'Send less at a time, more often.');
  }
  for (const [end] of [sources, targets]) {
    if (end && isDrained(end)) return hopeless(`The battery of ${label(end.id)} is empty.`, 'Replace it.');
    if (end?.depth === null) {
      const cause = `There is no route between ${label(end.id)} and a root over links that work both ways.`;
      return hopeless(cause, 'Move the node, or add a repeater.');
    }
  }
  const hops = cheapestPath(topology, demand, hopCost)?.length;
  if (hops === undefined) {
    return hopeless(
      'There is no route between its ends: they lie in separate meshes.',
      'Add a repeater between them.',
    );
  }
  return carrier.carries(hops, 1) ? null : tooLong(hops);
}

function tooLong(hops: number): Refusal {
  const cause = `Its route has ${hops} hops, too many for an OpenPathTSCH packet of 116 bytes.`;
  return hopeless(cause, 'Add a root nearer to it.');
}

function tooLossy(demand: Demand, route: Route, label: Labeller): Refusal {
  const { arc } = route.hops.reduce((a, b) => (b.arc.pdr < a.arc.pdr ? b : a));
  const link = `the link from ${label(arc.from.id)} to ${label(arc.to.id)} delivers ${formatRatio(arc.pdr)}`;
  const cause = `No number of retries reaches a reliability of ${formatRatio(demand.flow.reliability)}: ${link}.`;
  return hopeless(cause, 'Lower the target, or add a repeater on that link.', arc.from);
}

function tooSlow({ tsch }: Problem, demand: Demand, route: Route): Refusal | null {
  const retries = route.cells - route.hops.length;
  const work =
    counted(route.hops.length, 'hop') + (retries > 0 ? ` and ${counted(retries, 'retry cell')}` : '');
  const shared = counted(tsch.sharedSlots, 'shared slot');
  const neededSlots = route.cells + tsch.sharedSlots;
  if (neededSlots > demand.deadlineSlots) {
    const needed = formatMs(neededSlots * tsch.slotMs);
    const cause = `The bottleneck is its route: ${work}, with the ${shared}, take at least ${needed}.`;
    return { cause, advice: 'Lengthen the deadline, or shorten the route.', bottleneck: null, route };
  }
  if (demand.periodSlots > tsch.sharedSlots) return null;
  const cause = `The bottleneck is the slotframe: nothing can be sent during its ${shared}, which is too long for a period of ${formatMs(demand.flow.periodMs)}.`;
  return { cause, advice: 'Lengthen the period.', bottleneck: null, route };
}

function tooCrowded({ grid }: Draft, demand: Demand, route: Route, label: Labeller): Refusal {
  const repetitions = fewestRepetitions(demand, grid.length);
  const { vertex, needed, left } = [...slotsPerVertex(route)]
    .map(([vertex, slots]) => ({
      vertex,
      needed: slots * repetitions,
      left: grid.capacity - grid.usedBy(vertex),
    }))
    .reduce((a, b) => (b.left - b.needed < a.left - a.needed ? b : a));
  const jammed = route.hops.some(({ arc }) => {
    const open = Array.from({ length: grid.length }, (_, slot) => slot).filter((slot) =>
      grid.isOpen(arc, slot),
    );
    return open.filter((slot) => grid.quietChannel(arc, slot) === null).length > open.length / 2;
  });

  const where = `The bottleneck is ${label(vertex.id)}`;
  const free = `${left} of its ${grid.capacity} slots ${left === 1 ? 'is' : 'are'} free`;
  const relief = vertex.root ? 'add a root' : 'give the traffic another way round that node';
  const advice = `Lengthen deadlines, ${demand.flow.priority > 1 ? "raise this flow's priority, " : ''}or ${relief}.`;
  if (needed > left) {
    return { cause: `${where}: ${free}, and this flow needs ${needed}.`, advice, bottleneck: vertex, route };
  }
  if (jammed) {
    const cause = `${where}: ${free}, but its route finds the ${counted(grid.tsch.channels, 'channel')} taken in most of them.`;
    return { cause, advice: 'Use more channels, or lengthen deadlines.', bottleneck: vertex, route };
  }
  const cause = `${where}: ${free}, but not where this flow needs them to keep its deadline.`;
  return { cause, advice, bottleneck: vertex, route };
}

/** `withRetries` says whether the method tries to reach a flow's reliability, and so may choose other routes. */
export function explainRefusal(
  problem: Problem,
  draft: Draft,
  demand: Demand,
  withRetries: boolean,
  label: Labeller,
): Refusal {
  const { topology, carrier } = problem;
  const blocked = obstacle(topology, carrier, demand, label);
  if (blocked) return blocked;
  const fewestHops = routeOver(
    cheapestPath(topology, demand, hopCost) ?? [],
    withRetries ? demand.flow.reliability : null,
  );
  const chosen = draft.routes.get(demand) ?? fewestHops;
  const others = withRetries ? [fewestHops, routeBy(problem, demand, cellCost(demand)) ?? fewestHops] : [];

  const reliable = [chosen, ...others].filter(
    (route) => !withRetries || meetsTarget(route, demand.flow.reliability),
  );
  if (reliable.length === 0) return tooLossy(demand, chosen, label);
  const short = reliable.filter((route) =>
    carrier.carries(route.hops.length, route.cells - route.hops.length + 1),
  );
  if (short.length === 0) return tooLong(chosen.hops.length);
  const quickest = short.reduce((a, b) => (b.cells < a.cells ? b : a));
  const route = short[0] ?? quickest;
  if (problem.tsch.slotframe !== null && quickest.cells > draft.grid.capacity) {
    const room = `${counted(draft.grid.capacity, 'slot')} for flows`;
    return hopeless(
      `The bottleneck is the slotframe: its fixed length leaves ${room}, and the route needs ${quickest.cells}.`,
      'Let the planner choose the slotframe, or fix a longer one.',
    );
  }
  if (!carrier.carries(quickest.hops.length, 2) && draft.grid.length > intervalOf(demand)) {
    return { ...tooLong(quickest.hops.length), route: quickest };
  }
  return tooSlow(problem, demand, quickest) ?? tooCrowded(draft, demand, route, label);
}
