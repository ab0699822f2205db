import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { emitPacket, parsePacket, type Packet } from '../../wire/sdn-wise/packet';
import { PacketCutter } from '../../wire/sdn-wise/serial';
import type { Step } from '../controller';

/** The serial lines to the sinks: bytes in, packets out, and the other way. */
export class SinkLines {
  private readonly cutters = new Map<number, PacketCutter>();
  private readonly lines = new Map<NodeId, number>();
  private readonly writes: Step['writes'] = [];

  constructor(
    protected readonly settings: SdnWiseSettings,
    private readonly tsch: boolean,
  ) {}

  get sinks(): NodeId[] {
    return [...this.lines.keys()];
  }

  /** The packets of this network that the bytes complete. A RegProxy tells which sink is on the line. */
  read(gateway: number, bytes: Uint8Array): Packet[] {
    const cutter = this.cutters.get(gateway) ?? new PacketCutter(this.settings.headerOrder, 'wrapped');
    this.cutters.set(gateway, cutter);
    const packets = cutter.push(bytes).flatMap((packet) => this.parse(packet) ?? []);
    for (const { body, src } of packets) if (body.type === 'regproxy') this.connect(src, gateway);
    return packets;
  }

  connect(sink: NodeId, gateway: number): void {
    // A line has one sink, so a new one has taken the place of the old.
    for (const [other, line] of this.lines) if (line === gateway && other !== sink) this.lines.delete(other);
    this.lines.set(sink, gateway);
  }

  parse(bytes: Uint8Array): Packet | null {
    const parsed = parsePacket(bytes, { headerOrder: this.settings.headerOrder, tsch: this.tsch });
    return parsed.ok && parsed.value.net === this.settings.networkId ? parsed.value : null;
  }

  write(sink: NodeId, packet: Packet): void {
    const gateway = this.lines.get(sink);
    if (gateway !== undefined) {
      this.writes.push({ gateway, bytes: emitPacket(packet, this.settings.headerOrder) });
    }
  }

  takeWrites(): Step['writes'] {
    return this.writes.splice(0);
  }
}
