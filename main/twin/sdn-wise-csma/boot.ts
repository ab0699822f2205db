import { Timer } from '../clock';
import type { Device, Firmware } from '../device';
import { CsmaNode, type Network, type NodeWiring } from './node';

/** As in Cooja. It keeps the nodes' timers out of step. */
const LONGEST_BOOT_MS = 1000;

/** Starts a node at a random time within a second of its getting power. */
export class Boot implements Firmware {
  /** Null until it has started. */
  node: CsmaNode | null = null;
  private readonly timer: Timer;

  constructor(
    network: Network,
    private readonly device: Device<Boot>,
    { toHost, onJoined }: Omit<NodeWiring, 'restart'>,
  ) {
    const { clock, random } = network.world;
    const wiring: NodeWiring = {
      toHost,
      onJoined: () => {
        device.noteJoined();
        onJoined();
      },
      restart: () => {
        // Not in the middle of handling the packet that asks for it.
        clock.at(clock.nowMs, () => {
          if (device.firmware === this) device.restart();
        });
      },
    };
    this.timer = new Timer(clock, () => {
      this.node = new CsmaNode(network, device, wiring);
    });
    this.timer.after(random.between(0, LONGEST_BOOT_MS));
    device.meter.listen(1);
  }

  stop(): void {
    this.timer.cancel();
    this.node?.stop();
    this.device.meter.listen(null);
  }

  status(): ReturnType<Firmware['status']> {
    return this.node?.status() ?? { joined: false, parent: null, hops: null, queued: 0, rules: 0 };
  }
}
