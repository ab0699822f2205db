import type { Change } from '../../../shared/model/change';
import type { ControlStatus, LiveNode } from '../../../shared/model/control';
import { flowsOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import type { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { batteryIn } from '../../control/sdn-wise/live/roll';
import { hopsOf } from '../../control/sdn-wise/reported-network';
import { matchFor, nextHopOf } from '../../control/sdn-wise/rules';

export function liveNodes(
  project: Project,
  plane: ControlPlane | null,
  inForce: readonly Change[],
  nowMs: number,
): LiveNode[] {
  const planned = new Set(project.nodes.map(({ id }) => id));
  const periodsMs = new Map(
    inForce.flatMap(({ request }) =>
      request.type === 'setting' && request.setting === 'reportPeriod'
        ? [[request.node, 1000 * request.value]]
        : [],
    ),
  );
  const linked = new Set(plane?.circumstances.network.links.flatMap(({ a, b }) => [a, b]));
  const ids = new Set([...planned, ...(plane?.roll.entries.keys() ?? [])]);
  return [...ids]
    .sort((a, b) => a - b)
    .map((id) => {
      const entry = plane?.roll.entries.get(id);
      const heard =
        entry && plane?.roll.isSilent(entry, nowMs, periodsMs.get(id), linked.has(id))
          ? 'silent'
          : 'reporting';
      return {
        ...{
          id,
          sink: plane?.gateways.has(id) ?? false,
          state: entry ? heard : 'missing',
          inProject: planned.has(id),
        },
        ...{ hops: entry?.packet.body.hops ?? null, battery: entry ? batteryIn(entry.packet.body) : null },
        ...{
          lastReportMs: entry ? Math.round(entry.atMs) : null,
          rules: plane?.circumstances.ledger.tableOf(id).size ?? 0,
        },
      };
    });
}

type Route = ControlStatus['routes'][number];

/** On TSCH, the plan in force. Otherwise, where the rules that were sent lead. */
function believedRoutes(project: Project, plane: ControlPlane): Route[] {
  const { tsch, ledger, layout } = plane.circumstances;
  if (tsch) {
    return plane.serviceMs === null
      ? []
      : plane.plan.flows.flatMap(({ id, admitted, path }) => (admitted ? [{ flow: id, path }] : []));
  }
  const follow = (from: NodeId, to: NodeId): NodeId[][] => {
    const path = [from];
    for (let node = from; node !== to; path.push(node)) {
      const next = nextHopOf(ledger.tableOf(node).get(matchFor(layout, to)) ?? null);
      if (next === null || path.includes(next)) return [];
      node = next;
    }
    return [path];
  };
  const endsOf = (end: NodeId | null): NodeId[] => (end === null ? [...plane.gateways.keys()] : [end]);
  return flowsOf(project).flatMap(({ id, from, to }) => {
    const [path] = endsOf(from).flatMap((source) =>
      endsOf(to).flatMap((destination) => follow(source, destination)),
    );
    return path ? [{ flow: id, path }] : [];
  });
}

/** Those whose links are all reported, or with `whole` false, the others. */
export function liveRoutes(project: Project, plane: ControlPlane, whole = true): Route[] {
  const { network, tsch } = plane.circumstances;
  // On TSCH a Report may have no room for a neighbour, and the controller says itself what is broken.
  const isWhole = ({ path }: Route): boolean => tsch || hopsOf(path).every(([a, b]) => network.hasLink(a, b));
  return believedRoutes(project, plane).filter((route) => isWhole(route) === whole);
}
