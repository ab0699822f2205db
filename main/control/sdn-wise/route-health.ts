import type { NodeId } from '../../../shared/model/fields';
import type { Cell, PlannedFlow } from '../../../shared/model/plan';
import type { NetworkView } from './network-view';

/** Judgements of routes that no Report has shown to be broken. */

/** A route is blamed for lost installations once bad luck on its links is less likely than this. */
const CHANCE_OF_FALSE_BLAME = 1e-3;
/** In shared slots, collisions spoil about this share of attempts; full queues lose this share of packets. */
const COLLISION_LOSS = 0.3;
const QUEUE_LOSS = 0.05;
const MAC_ATTEMPTS = 8;
/** A detour with this many times the planned losses or cells is a makeshift. */
const MAKESHIFT_RATIO = 2;

/** Where a slice keeps getting lost on its way in, going by a neighbour's doubts. */
export function blamedNode(view: NetworkView, path: readonly NodeId[], losses: number): NodeId | undefined {
  // The packet travels the route, and its receipt comes back by much the same way.
  const crossesTwice = (attempts: number): number =>
    (1 - (1 - (1 - COLLISION_LOSS) / attempts) ** MAC_ATTEMPTS) ** 2;
  const arrives = view
    .attemptsAlong(path)
    .reduce((chance, attempts) => chance * crossesTwice(attempts), 1 - QUEUE_LOSS);
  return (1 - arrives) ** losses < CHANCE_OF_FALSE_BLAME ? view.firstTrouble(path, 'doubtful') : undefined;
}

export interface Routing {
  planned: PlannedFlow;
  cells: Cell[];
}

/** A detour is kept after the first route is back, since moving costs packets, unless it is much worse. */
export function isMakeshift(view: NetworkView, now: Routing, first: Routing): boolean {
  const loss = ({ planned }: Routing): number => 1 - (planned.reliability ?? 0);
  const worse =
    loss(now) > MAKESHIFT_RATIO * loss(first) + 1e-3 ||
    now.cells.length > MAKESHIFT_RATIO * first.cells.length;
  return worse && now.planned.path.join() !== first.planned.path.join() && view.isIntact(first.planned.path);
}

/** Why a flow that had this route now has none, and the node at fault. `hasRoute` if one exists but is full. */
export function strandedCause(
  view: NetworkView,
  path: readonly NodeId[],
  hasRoute: boolean,
  label: (id: NodeId) => string,
): { reason: string; bottleneck: NodeId | null } {
  const absent = path.find((node) => !view.present.has(node));
  const culprit = absent ?? path.find((node) => view.isDead(node)) ?? view.firstTrouble(path, 'lost');
  let cause = 'Its cells went to a flow that was rerouted';
  if (absent !== undefined) cause = `Its route needs ${label(absent)}, which has not joined`;
  else if (culprit !== undefined) cause = `Its route broke when ${label(culprit)} stopped answering`;
  let outlook = hasRoute
    ? ', and the other routes have no room within its deadline'
    : ', and there is no other route';
  if (culprit === path[0] || culprit === path.at(-1)) outlook = '';
  return { reason: `${cause}${outlook}.`, bottleneck: culprit ?? null };
}
