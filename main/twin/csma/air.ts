import type { NodeId } from '../../../shared/model/fields';
import type { Clock } from '../clock';
import type { Medium, RadioPath } from '../medium';
import { sendingMs, survives } from '../phy';
import { CHANNEL, frameBytes, type Frame } from './frame';
import type { Sniffer } from './sniffer';

/** A node's radio, as the air sees it. */
export interface Station<Message> {
  /** A frame for this node, or for all, has arrived whole. */
  receive: (frame: Frame<Message>, rssi: number) => void;
  /** The last bit of its own frame has left. */
  sent: (frame: Frame<Message>, airtimeMs: number) => void;
}

/** One frame as it arrives at one node. */
interface Signal<Message> {
  path: RadioPath;
  antenna: Antenna<Message>;
  /** Null once the node has been off or sending during the frame. */
  listener: Station<Message> | null;
  /** The most that all other frames have added up to during this one. */
  worstRestMw: number;
}

/** What reaches one node, whether it is on or not. */
interface Antenna<Message> {
  station: Station<Message> | null;
  signals: Signal<Message>[];
  sending: boolean;
  lastSignalMs: number;
}

/** One channel in continuous time. A frame costs one event, and silence costs none. */
export class Air<Message> {
  /** Acknowledgements are not counted, here or in `collisions`. */
  transmissions = 0;
  /** Unicast frames that another frame destroyed, the receiver's own included. */
  collisions = 0;
  private readonly antennas = new Map<NodeId, Antenna<Message>>();

  constructor(
    private readonly clock: Clock,
    private readonly medium: Medium,
    private readonly sniffer: Sniffer | null,
  ) {}

  /** Null switches the node's radio off. */
  attach(node: NodeId, station: Station<Message> | null): void {
    const antenna = this.antennaOf(node);
    antenna.station = station;
    antenna.sending = false;
  }

  /** Clear channel assessment by energy: any signal counts, even one too weak to be received. */
  wasClear(node: NodeId, forMs: number): boolean {
    const { signals, lastSignalMs } = this.antennaOf(node);
    return signals.length === 0 && lastSignalMs <= this.clock.nowMs - forMs;
  }

  transmit(frame: Frame<Message>): void {
    const own = this.antennaOf(frame.from);
    const sender = own.station;
    own.sending = true;
    for (const signal of own.signals) signal.listener = null;
    if (frame.type === 'data') this.transmissions++;
    this.sniffer?.hear(this.clock.nowMs, frame);

    const signals: Signal<Message>[] = [];
    for (const path of this.medium.pathsFrom(frame.from).values()) signals.push(this.begin(path));
    const airtimeMs = sendingMs(frameBytes(frame));
    this.clock.at(this.clock.nowMs + airtimeMs, () => {
      for (const signal of signals) this.end(signal);
      // A sender that stopped has cut its frame short.
      if (own.station !== sender) return;
      own.sending = false;
      for (const signal of signals) this.deliver(frame, signal);
      sender?.sent(frame, airtimeMs);
    });
  }

  private antennaOf(node: NodeId): Antenna<Message> {
    let antenna = this.antennas.get(node);
    if (!antenna) {
      antenna = { station: null, signals: [], sending: false, lastSignalMs: -Infinity };
      this.antennas.set(node, antenna);
    }
    return antenna;
  }

  private begin(path: RadioPath): Signal<Message> {
    const antenna = this.antennaOf(path.to);
    const signal = { path, antenna, listener: antenna.sending ? null : antenna.station, worstRestMw: 0 };
    if (antenna.signals.push(signal) > 1) {
      const totalMw = antenna.signals.reduce((sumMw, other) => sumMw + other.path.powerMw, 0);
      for (const other of antenna.signals) {
        other.worstRestMw = Math.max(other.worstRestMw, totalMw - other.path.powerMw);
      }
    }
    return signal;
  }

  private end(signal: Signal<Message>): void {
    const { antenna } = signal;
    const last = antenna.signals.pop();
    if (last && last !== signal) antenna.signals[antenna.signals.indexOf(signal)] = last;
    antenna.lastSignalMs = this.clock.nowMs;
  }

  private deliver(frame: Frame<Message>, { path, antenna, listener, worstRestMw }: Signal<Message>): void {
    if ((frame.to ?? path.to) !== path.to || !antenna.station) return;
    if (listener !== antenna.station || !survives(path.powerMw, worstRestMw)) {
      if (frame.type === 'data' && frame.to !== null) this.collisions++;
      return;
    }
    // A link's ratio covers the acknowledgement, so only a collision can take that.
    if (frame.type === 'data') {
      if (!this.medium.carries(path, CHANNEL)) return;
      frame.arrived = true;
    }
    listener.receive(frame, path.rssi);
  }
}
