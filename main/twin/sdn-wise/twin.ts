import { flowsOf, isRoot, rootsOf, sdnWiseOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import { PACKET_TYPES } from '../../wire/sdn-wise/packet';
import type { FrameListener } from '../capture';
import { Device } from '../device';
import { FlowMeter } from '../measure/flow-meter';
import { createTschWorld } from '../tsch/world';
import { Twin, type GatewayListener } from '../twin';
import { SdnWiseNode } from './node';
import { Source } from './source';

/** A network of SDN-WISE nodes over TSCH. Each root is a sink, and a gateway under its own id. */
export function createSdnWiseTwin(
  project: Project,
  seed: number,
  toHost: GatewayListener,
  onFrame?: FrameListener,
): Twin {
  const world = createTschWorld(project, seed, onFrame);
  const settings = sdnWiseOf(project);
  for (const type of ['eb', 'keepalive', ...PACKET_TYPES.slice(1)]) world.originated[type] = 0;

  const sourcesAt = new Map<NodeId, Source[]>(project.nodes.map((node) => [node.id, []]));
  const devices = new Map(
    project.nodes.map((node) => {
      const wiring = {
        toHost: isRoot(node) ? toHost.bind(null, node.id) : null,
        onChange: () => {
          for (const source of sourcesAt.get(node.id) ?? []) source.refresh();
        },
      };
      const boot = (device: Device<SdnWiseNode>): SdnWiseNode =>
        new SdnWiseNode(world, device, settings, wiring);
      return [node.id, new Device(world, project, node, boot)];
    }),
  );

  const roots = rootsOf(project);
  const meters = flowsOf(project).map((flow) => new FlowMeter(flow));
  for (const meter of meters) {
    const origins = meter.flow.from === null ? roots : [meter.flow.from];
    const source = new Source(world, meter, () => origins.flatMap((id) => devices.get(id)?.firmware ?? []));
    for (const id of origins) sourcesAt.get(id)?.push(source);
  }
  return new Twin(world, project, devices, meters, (gateway, bytes) =>
    devices.get(gateway)?.firmware?.readSerial(bytes),
  );
}
