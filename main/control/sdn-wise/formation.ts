import type { Plan } from '../../../shared/model/plan';
import type { NetworkView } from './network-view';

/** How long to wait for things while a network forms. Times are for slots of 10 ms, and grow with longer ones. */

/** While forming, a node sends about one enhanced beacon a second; in the paper's firmware, one in 16 s. */
const BEACON_INTERVAL_MS = { fast: 1000, slow: 16_000 };
/** Mean waits for a beacon after which a node is taken to be absent. Bad luck lasts so long once in 3,000 times. */
const PATIENCE = { meanWaits: 8, leastIntervals: 20, mostIntervals: 150 };
/** The time for the announcement of the slotframe to reach the farthest node. */
const ANNOUNCEMENT_S = { fixed: 3, perHop: 0.6, slowestHop: 12, most: 30 };

function stretch({ slotMs }: Plan): number {
  return Math.max(1, slotMs / 10);
}

/** How long to wait, after the last sign of progress, for the nodes that are next in line to join. */
export function patienceMs(plan: Plan, view: NetworkView, fast: boolean): number {
  // A scanning node listens on one channel at a time.
  const meanIntervals = plan.channels / view.weakestWelcome();
  const intervals = Math.min(
    PATIENCE.mostIntervals,
    Math.max(PATIENCE.leastIntervals, PATIENCE.meanWaits * meanIntervals),
  );
  return intervals * BEACON_INTERVAL_MS[fast ? 'fast' : 'slow'] * stretch(plan);
}

/** A node that missed the announcement would sleep through its cells, so the weakest route sets the pace. */
export function announcementDelayS(plan: Plan, view: NetworkView): number {
  const { fixed, perHop, slowestHop, most } = ANNOUNCEMENT_S;
  const efforts = [...new Set(plan.flows.flatMap(({ path }) => path))].map((node) =>
    view
      .attemptsAlong(view.routeTo(node) ?? [])
      .reduce((sum, attempts) => sum + Math.min(attempts ** 2, slowestHop), 0),
  );
  return Math.min(0xff, Math.ceil(Math.min(most, fixed + perHop * Math.max(0, ...efforts)) * stretch(plan)));
}
