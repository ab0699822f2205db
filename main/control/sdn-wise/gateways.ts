import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { cellsPerHopThatFit } from '../../wire/sdn-wise/open-path';
import {
  controllerPacket,
  emitPacket,
  parsePacket,
  type Body,
  type Packet,
} from '../../wire/sdn-wise/packet';
import { PacketCutter } from '../../wire/sdn-wise/serial';
import { cellFreePath } from '../../wire/sdn-wise/slice';
import type { Step } from '../controller';

/** The serial lines to the sinks: bytes in, packets out, and the other way. */
export class Gateways {
  private readonly cutters = new Map<number, PacketCutter>();
  private readonly lines = new Map<NodeId, number>();
  private readonly writes: Step['writes'] = [];

  constructor(
    private readonly settings: SdnWiseSettings,
    private readonly slotframe: number,
  ) {}

  get sinks(): NodeId[] {
    return [...this.lines.keys()];
  }

  /** The packets of this network that the bytes complete. A RegProxy tells which sink is on the line. */
  read(gateway: number, bytes: Uint8Array): Packet[] {
    const cutter = this.cutters.get(gateway) ?? new PacketCutter(this.settings.headerOrder, 'wrapped');
    this.cutters.set(gateway, cutter);
    const packets = cutter.push(bytes).flatMap((packet) => this.parse(packet) ?? []);
    for (const { body, src } of packets) if (body.type === 'regproxy') this.lines.set(src, gateway);
    return packets;
  }

  parse(bytes: Uint8Array): Packet | null {
    const parsed = parsePacket(bytes, { headerOrder: this.settings.headerOrder, tsch: true });
    return parsed.ok && parsed.value.net === this.settings.networkId ? parsed.value : null;
  }

  /** Sends to the last node of a route that starts at a sink, opening the route first. False if it is too long. */
  send(route: NodeId[], body: Body): boolean {
    const [sink = 0] = route;
    const gateway = this.lines.get(sink);
    if (gateway === undefined || (route.length > 1 && cellsPerHopThatFit(0, route.length - 1) < 0)) {
      return false;
    }
    const write = (dst: NodeId, content: Body): void => {
      const packet = controllerPacket(this.settings.networkId, sink, dst, content);
      this.writes.push({ gateway, bytes: emitPacket(packet, this.settings.headerOrder) });
    };
    if (route.length > 1) write(sink, cellFreePath(route, this.slotframe));
    write(route.at(-1) ?? sink, body);
    return true;
  }

  takeWrites(): Step['writes'] {
    return this.writes.splice(0);
  }
}
