import type { Change } from '../../../shared/model/change';
import type { ControlStatus, LiveNode } from '../../../shared/model/control';
import { flowsOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import type { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { batteryIn } from '../../control/sdn-wise/live/roll';
import { hopsOf } from '../../control/sdn-wise/reported-network';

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
  const linked = plane?.circumstances.network.linked ?? new Set();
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

/** Where the rules lead each flow. An end that is left out may be any sink. */
function followedFlows(
  project: Project,
  plane: ControlPlane,
): { flow: string; ways: { path: NodeId[]; destination: NodeId }[] }[] {
  const { ledger } = plane.circumstances;
  const endsOf = (end: NodeId | null): NodeId[] => (end === null ? [...plane.gateways.keys()] : [end]);
  return flowsOf(project).map(({ id, from, to }) => ({
    flow: id,
    ways: endsOf(from).flatMap((source) =>
      endsOf(to).map((destination) => ({ destination, path: ledger.follow(source, destination) })),
    ),
  }));
}

/** On TSCH, the plan in force. Otherwise, where the rules that were sent lead. */
function believedRoutes(project: Project, plane: ControlPlane): Route[] {
  const { tsch } = plane.circumstances;
  if (tsch) {
    return plane.serviceMs === null
      ? []
      : plane.plan.flows.flatMap(({ id, admitted, path }) => (admitted ? [{ flow: id, path }] : []));
  }
  return followedFlows(project, plane).flatMap(({ flow, ways }) => {
    const whole = ways.find(({ path, destination }) => path.at(-1) === destination);
    return whole ? [{ flow, path: whole.path }] : [];
  });
}

/** The flows whose rules lead in a circle. */
export function loopingRoutes(project: Project, plane: ControlPlane): Route[] {
  return followedFlows(project, plane).flatMap(({ flow, ways }) => {
    const loop = ways.find(({ path }) => new Set(path).size < path.length);
    return loop ? [{ flow, path: loop.path }] : [];
  });
}

/** Those whose links are all reported, or with `whole` false, the others. */
export function liveRoutes(project: Project, plane: ControlPlane, whole = true): Route[] {
  const { network, tsch } = plane.circumstances;
  // On TSCH a Report may have no room for a neighbour, and the controller says itself what is broken.
  const isWhole = ({ path }: Route): boolean => tsch || hopsOf(path).every(([a, b]) => network.hasLink(a, b));
  return believedRoutes(project, plane).filter((route) => isWhole(route) === whole);
}
