import {
  flowsOf,
  isRoot,
  rootsOf,
  routeUpdateOf,
  sdnWiseOf,
  type Flow,
} from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import { HEADER_LAYOUTS } from '../../wire/sdn-wise/header';
import { PACKET_TYPES } from '../../wire/sdn-wise/packet';
import type { FrameListener } from '../capture';
import { createCsmaWorld } from '../csma/world';
import { Device } from '../device';
import { FlowMeter } from '../measure/flow-meter';
import { Twin, type GatewayListener } from '../twin';
import { Boot } from './boot';
import { Ledger } from './ledger';
import type { CsmaNode } from './node';
import { Source } from './source';

/** A network of SDN-WISE nodes over CSMA. Each root is a sink, and a gateway under its own id. */
export function createCsmaTwin(
  project: Project,
  seed: number,
  toHost: GatewayListener,
  onFrame?: FrameListener,
): Twin {
  const world = createCsmaWorld<Uint8Array>(project, seed, onFrame);
  const settings = sdnWiseOf(project);
  const ledger = new Ledger(world.clock, HEADER_LAYOUTS[settings.headerOrder]);
  const network = { world, settings, routeUpdate: routeUpdateOf(project), ledger };
  for (const type of PACKET_TYPES.slice(1)) world.originated[type] = 0;

  const sourcesAt = new Map<NodeId, Source[]>(project.nodes.map((node) => [node.id, []]));
  const devices = new Map(
    project.nodes.map((node) => {
      const wiring = {
        toHost: isRoot(node) ? toHost.bind(null, node.id) : null,
        onJoined: () => {
          for (const source of sourcesAt.get(node.id) ?? []) source.onJoined();
        },
      };
      return [node.id, new Device<Boot>(world, project, node, (device) => new Boot(network, device, wiring))];
    }),
  );

  const roots = rootsOf(project);
  const running = (id: NodeId | null | undefined): CsmaNode | null =>
    devices.get(id ?? -1)?.firmware?.node ?? null;
  // A flow with no source enters at the sink that its destination reports to, or else at any.
  const originOf = ({ from, to }: Flow): CsmaNode | null =>
    from === null
      ? (running(running(to)?.neighbours.route?.sink) ?? running(roots.find(running)))
      : running(from);

  const meters = flowsOf(project).map((flow) => new FlowMeter(flow));
  for (const meter of meters) {
    const { flow } = meter;
    const source = new Source(world, meter, ledger, () => originOf(flow));
    for (const id of flow.from === null ? roots : [flow.from]) sourcesAt.get(id)?.push(source);
  }
  return new Twin(world, project, devices, meters, (gateway, bytes) => {
    if (roots.includes(gateway)) running(gateway)?.readSerial(bytes);
  });
}
