import { ROUTE_UPDATES, type RouteUpdate } from '../shared/model/project';
import type { SimulationReport } from '../shared/model/simulation';
import { simulate } from './examples';
import { mean, percent, printSection } from './section';
import { THESIS_DURATION_S, THESIS_NETWORKS, THESIS_SEEDS, thesisProject } from './thesis-networks';

export interface RouteUpdateFigures {
  requests: number;
  /** Every control message but the periodic Beacons and Reports, which are the same for all. */
  routeMessages: number;
  loss: number;
  latencyMs: number;
  /** From the move to the controller's new route; the end of the run if there was none. */
  rerouteS: number | null;
}

function routeMessagesIn({ control }: SimulationReport): number {
  return ['request', 'response', 'openpath', 'config'].reduce((sum, type) => sum + (control[type] ?? 0), 0);
}

function rerouteSIn({ timeline }: SimulationReport): number | null {
  const move = timeline.find(({ kind }) => kind === 'incident');
  const change = timeline.find(({ kind, atS }) => kind === 'replan' && atS >= (move?.atS ?? 0));
  return move ? (change?.atS ?? THESIS_DURATION_S) - move.atS : null;
}

/** Means over the seeds. A packet that has not arrived by the end counts as lost, as in the thesis. */
export function routeUpdateFigures(
  network: (typeof THESIS_NETWORKS)[number],
  way: RouteUpdate,
): RouteUpdateFigures {
  const reports = THESIS_SEEDS.map((seed) =>
    simulate(thesisProject(network, way, seed), THESIS_DURATION_S, seed),
  );
  return {
    requests: mean(reports.map(({ control }) => control.request ?? 0)),
    routeMessages: mean(reports.map(routeMessagesIn)),
    loss: mean(reports.map(({ generated, delivered }) => 1 - delivered / generated)),
    latencyMs: mean(reports.flatMap(({ meanLatencyMs }) => meanLatencyMs ?? [])),
    rerouteS: network.move ? mean(reports.flatMap((report) => rerouteSIn(report) ?? [])) : null,
  };
}

export function benchRouteUpdates(): void {
  const rows = THESIS_NETWORKS.flatMap((network) =>
    ROUTE_UPDATES.map((way, i) => {
      const { requests, routeMessages, loss, latencyMs, rerouteS } = routeUpdateFigures(network, way);
      return [
        i === 0 ? network.title : '',
        way,
        requests.toFixed(1),
        routeMessages.toFixed(1),
        percent(loss),
        `${latencyMs.toFixed(1)} ms`,
        rerouteS === null ? '–' : `${rerouteS.toFixed(0)} s`,
      ];
    }),
  );
  printSection(
    `Route updates, means of ${THESIS_SEEDS.length} seeds`,
    ['Network', 'Way', 'Requests', 'All route messages', 'Lost', 'Latency', 'New route after'],
    rows,
  );
}
