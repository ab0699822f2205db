import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { cellsPerHopThatFit } from '../../wire/sdn-wise/open-path';
import { controllerPacket, type Body } from '../../wire/sdn-wise/packet';
import { cellFreePath } from '../../wire/sdn-wise/slice';
import { SinkLines } from './sink-lines';

/** The way from the controller to the nodes of a TSCH network. */
export class Gateways extends SinkLines {
  constructor(
    settings: SdnWiseSettings,
    private readonly slotframe: number,
  ) {
    super(settings, true);
  }

  /** Sends to the last node of a route that starts at a sink, opening the route first. False if it is too long. */
  send(route: NodeId[], body: Body): boolean {
    const [sink = 0] = route;
    if (!this.sinks.includes(sink) || (route.length > 1 && cellsPerHopThatFit(0, route.length - 1) < 0)) {
      return false;
    }
    const write = (dst: NodeId, content: Body): void => {
      this.write(sink, controllerPacket(this.settings.networkId, sink, dst, content));
    };
    if (route.length > 1) write(sink, cellFreePath(route, this.slotframe));
    write(route.at(-1) ?? sink, body);
    return true;
  }
}
