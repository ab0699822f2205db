import type { GatewayStatus } from '../../../shared/model/control';
import type { NodeId } from '../../../shared/model/fields';
import type { Endpoint } from '../../../shared/model/sniffer';
import { SinkStream } from '../../control/sdn-wise/live/sink-dialect';
import { endpointName } from '../../links/endpoint';
import { Link } from '../../links/link';
import type { Packet } from '../../wire/sdn-wise/packet';

export const SINK_BAUD = 115_200;
/** Debug text lies between packets, so only this much without one is trouble. */
const MOST_NOISE_BYTES = 2000;
const MOST_FOREIGN = 3;
/** A sink reports at least every 20 s on CSMA. */
const LONGEST_QUIET_MS = { csma: 65_000, tsch: 900_000 };

/** One line to one sink. */
export class Gateway {
  readonly stream: SinkStream;
  readonly link: Link;
  /** Packets in a row that were of another network. */
  private foreign = 0;
  private open = false;
  private lost: string | null = null;
  private packets = 0;
  private bytesWritten = 0;
  private noiseBytes = 0;
  private heardMs = 0;
  private heardSinceOpen = false;

  constructor(
    endpoint: Endpoint,
    private readonly tsch: boolean,
    listener: { packets: (packets: Packet[]) => void; changed: () => void },
  ) {
    this.stream = new SinkStream(endpoint.type === 'serial', tsch);
    this.link = new Link(endpoint, SINK_BAUD, {
      opened: () => {
        this.stream.restart();
        Object.assign(this, {
          open: true,
          lost: null,
          noiseBytes: 0,
          heardMs: performance.now(),
          heardSinceOpen: false,
        });
        listener.changed();
      },
      data: (chunk) => {
        const packets = this.stream.push(chunk);
        this.noiseBytes += chunk.length;
        if (packets.length === 0) return;
        this.packets += packets.length;
        Object.assign(this, { noiseBytes: 0, heardMs: performance.now(), heardSinceOpen: true });
        listener.packets(packets);
      },
      lost: (cause) => {
        Object.assign(this, { open: false, lost: cause });
        listener.changed();
      },
    });
  }

  /** Another device may have taken the port, so it must have spoken as a sink since it was opened. */
  get usable(): boolean {
    return this.open && this.heardSinceOpen && this.foreign < MOST_FOREIGN;
  }

  judge(ours: boolean): void {
    this.foreign = ours ? 0 : this.foreign + 1;
  }

  write(bytes: Uint8Array): void {
    if (!this.usable) return;
    this.bytesWritten += bytes.length;
    void this.link.write(bytes);
  }

  status(sink: NodeId | null): GatewayStatus {
    const { packets, bytesWritten, lost } = this;
    const waiting = this.open && this.heardSinceOpen ? 'connected' : 'waiting';
    const name = endpointName(this.link.endpoint);
    return {
      name,
      state: lost === null ? waiting : 'reconnecting',
      sink,
      packets,
      bytesWritten,
      trouble: this.trouble,
    };
  }

  private get trouble(): string | null {
    if (this.lost !== null) return `The connection was lost: ${this.lost}.`;
    if (!this.open) return null;
    if (this.foreign >= MOST_FOREIGN) {
      return 'Its packets have another network id or header order than the first that came, and are ignored.';
    }
    if (this.noiseBytes > MOST_NOISE_BYTES) {
      return 'Bytes arrive, but no SDN-WISE packet. Check the baud rate, and that this device is the sink.';
    }
    const quiet = performance.now() - this.heardMs > LONGEST_QUIET_MS[this.tsch ? 'tsch' : 'csma'];
    return quiet ? 'No packet has come for a long time. Check that the sink is running.' : null;
  }
}
