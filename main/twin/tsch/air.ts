import type { TschSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Clock } from '../clock';
import type { Medium, RadioPath } from '../medium';
import { survives } from '../phy';
import { hoppingSequence, type Advertisement, type Frame, type Outcome } from './frame';
import type { Sniffer } from './sniffer';

/** A node's radio, as the air sees it. */
export interface Station {
  /** What it sends in a slot that it asked to be woken for. */
  transmit: (asn: number) => Frame | null;
  /** The channel that it listens on in a slot, if any. */
  tunedTo: (asn: number) => number | null;
  receive: (frame: Frame, rssi: number) => Outcome;
  /** Frames collided in a shared slot. It may be told so once for each. */
  garbled: (asn: number) => void;
  sent: (outcome: Outcome) => void;
  /** Asked only by a sniffer. */
  advertise: (asn: number) => Advertisement;
}

/** Plays out the slots in which somebody has something to send. All other slots cost nothing. */
export class Air {
  transmissions = 0;
  /** Unicast frames that another frame destroyed. */
  collisions = 0;
  readonly stations = new Map<NodeId, Station>();
  private readonly wakers = new Map<number, Set<NodeId>>();
  private readonly sequence: number[];

  constructor(
    private readonly clock: Clock,
    private readonly medium: Medium,
    readonly tsch: TschSettings,
    private readonly sniffer: Sniffer | null,
  ) {
    this.sequence = hoppingSequence(tsch.channels);
  }

  /** A slot is played at its middle, so a packet made at its start is in time for it. */
  get nextAsn(): number {
    return Math.floor(this.clock.nowMs / this.tsch.slotMs + 0.5 + 1e-6);
  }

  /** Equation 1 of the slicing paper. */
  channelAt(asn: number, offset: number): number {
    return this.sequence[(asn + offset) % this.sequence.length] ?? 0;
  }

  wake(node: NodeId, asn: number): void {
    const wakers = this.wakers.get(asn);
    if (wakers) wakers.add(node);
    else if (asn < Infinity) {
      this.wakers.set(asn, new Set([node]));
      this.clock.at((asn + 0.5) * this.tsch.slotMs, () => {
        this.play(asn);
      });
    }
  }

  private play(asn: number): void {
    const frames = new Map<NodeId, Frame>();
    for (const node of this.wakers.get(asn) ?? []) {
      const frame = this.stations.get(node)?.transmit(asn);
      if (frame) frames.set(node, frame);
    }
    this.wakers.delete(asn);
    this.transmissions += frames.size;

    const listens = (node: NodeId, { channel }: Frame): boolean =>
      !frames.has(node) && this.stations.get(node)?.tunedTo(asn) === channel;
    const powerMw = frames.size > 1 ? this.powerAtListeners(frames, listens) : null;
    for (const frame of frames.values()) {
      let outcome: Outcome = 'silence';
      for (const path of this.audience(frame)) {
        if (!listens(path.to, frame)) continue;
        const restMw = (powerMw?.get(path.to) ?? path.powerMw) - path.powerMw;
        if (!survives(path.powerMw, restMw)) {
          if (path.to === frame.to) this.collisions++;
          if (frame.shared) this.stations.get(path.to)?.garbled(asn);
        } else if (this.medium.carries(path, frame.channel)) {
          const reply = this.stations.get(path.to)?.receive(frame, path.rssi);
          if (reply && path.to === frame.to) outcome = reply;
        }
      }
      const sender = this.stations.get(frame.from);
      if (sender) this.sniffer?.hear(asn, frame, outcome, sender);
      sender?.sent(outcome);
    }
    this.sniffer?.endSlot(asn);
  }

  /** In a shared slot every neighbour is listening, and pays for the frame. */
  private audience(frame: Frame): Iterable<RadioPath> {
    const paths = this.medium.pathsFrom(frame.from);
    if (frame.shared || frame.to === null) return paths.values();
    const path = paths.get(frame.to);
    return path ? [path] : [];
  }

  private powerAtListeners(
    frames: ReadonlyMap<NodeId, Frame>,
    listens: (node: NodeId, frame: Frame) => boolean,
  ): Map<NodeId, number> {
    const powerMw = new Map<NodeId, number>();
    const senders = new Uint16Array(27);
    for (const { channel } of frames.values()) senders[channel] = (senders[channel] ?? 0) + 1;
    for (const frame of frames.values()) {
      if (senders[frame.channel] === 1) continue;
      for (const path of this.medium.pathsFrom(frame.from).values()) {
        if (listens(path.to, frame)) powerMw.set(path.to, (powerMw.get(path.to) ?? 0) + path.powerMw);
      }
    }
    return powerMw;
  }
}
