import { BROADCAST_ADDRESS } from '../../../shared/model/packets';
import type { CapturedFrame } from '../../wire/captured-frame';
import type { MacFrame } from '../../wire/ieee802154/frame';
import { tschOf } from '../../wire/ieee802154/tsch';
import type { Moment } from '../clock';
import type { Graph } from './graph';
import type { LinkRecord, NodeRecord } from './node';
import { channelBit, fingerprintOf, isCopyOf, type Novelty, type Transmission } from './repeats';

/** A frame whose sender is known. */
export interface Heard {
  sender: NodeRecord;
  /** Null for a broadcast. */
  receiver: NodeRecord | null;
  novelty: Novelty;
}

/** What a capture is good for. Both may change as more is heard. */
export interface TrafficFacts {
  readonly repeatsAreRetries: boolean;
  /** Some sniffers leave acknowledgements out. */
  readonly hearsAnswers: boolean;
}

/** An acknowledgement with no address is for a frame just before it. Merged sniffers may put a few between. */
const FRAMES_BEFORE_ACK = 4;
const BROADCASTS_TO_TELL = 8;
const LEAST_REPEATED_BROADCASTS = 3;
const REPEATED_BROADCAST_SHARE = 0.2;

/** Follows frames and their acknowledgements, and tells a new frame from a retry and from a copy. */
export class Traffic implements TrafficFacts {
  copies = 0;
  hearsAnswers = false;
  private broadcasts = 0;
  private repeatedBroadcasts = 0;
  private copiedBroadcasts = 0;
  /** The links of the last few frames, with null for those that ask for no answer. */
  private readonly lately: (LinkRecord | null)[] = new Array<null>(FRAMES_BEFORE_ACK).fill(null);
  private count = 0;

  constructor(private readonly graph: Graph) {}

  /**
   * No MAC retries a broadcast. Where broadcasts repeat, the radios are duty-cycled or several sniffers were
   * merged, and a repeated unicast frame means nothing either.
   */
  get repeatsAreRetries(): boolean {
    const { broadcasts, repeatedBroadcasts } = this;
    return repeatedBroadcasts < Math.max(LEAST_REPEATED_BROADCASTS, REPEATED_BROADCAST_SHARE * broadcasts);
  }

  take(frame: CapturedFrame, mac: MacFrame, now: Moment): Heard | null {
    if (mac.type === 'ack') {
      this.takeAnswer(frame, mac, now);
      return null;
    }
    const { graph } = this;
    const { source, destination } = mac;
    const sender = source === null || source === BROADCAST_ADDRESS ? null : graph.node(source, now);
    const unicast = sender && destination !== null && destination !== BROADCAST_ADDRESS;
    const receiver = unicast ? graph.node(destination, now) : null;
    const link = sender && receiver && graph.link(sender, receiver);
    this.lately[this.count++ % FRAMES_BEFORE_ACK] = mac.ackRequest ? link : null;
    if (!sender) return null;

    const recent = link ? link.recent : sender.broadcasts;
    const fingerprint = fingerprintOf(mac, frame.bytes.length);
    const earlier = recent.find(mac.sequence, fingerprint, sender.originals, now);
    // Live sniffers are merged as they come, and some sniffers are too far apart to hear the same nodes.
    const overlapping = !link || this.copiedBroadcasts > 0 || this.broadcasts < BROADCASTS_TO_TELL;
    if (earlier && isCopyOf(earlier, frame, overlapping)) {
      if (!link) this.copiedBroadcasts++;
      this.copies++;
      return { sender, receiver, novelty: 'copy' };
    }

    sender.heard(now, frame.rssi);
    graph.tell.alive(sender, now, frame.channel);
    const transmission: Transmission = {
      sequence: mac.sequence,
      fingerprint,
      ordinal: earlier ? earlier.ordinal : sender.originals++,
      repeats: earlier ? earlier.repeats + 1 : 0,
      moment: now,
      timeUs: frame.timeUs,
      asn: frame.asn,
      channel: frame.channel,
      hearings: earlier?.hearings ?? null,
      sniffer: frame.sniffer,
      channels: (earlier?.channels ?? 0) | channelBit(frame.channel),
      answer: null,
    };
    recent.put(transmission, earlier);
    if (link) {
      link.touch(now);
      link.totals.attempts++;
      if (earlier) link.totals.retries++;
      link.latest = transmission;
      sender.lastLink = link;
      if (mac.ackRequest) graph.tell.attempt(link, now, frame.channel, earlier ?? null);
    } else if (!earlier) this.broadcasts++;
    else if (transmission.repeats === 1 && !mac.ackRequest && mac.sequence !== null) {
      this.repeatedBroadcasts++;
    }
    return { sender, receiver, novelty: earlier ? 'retry' : 'original' };
  }

  private takeAnswer(frame: CapturedFrame, mac: MacFrame, now: Moment): void {
    const { graph } = this;
    const link = this.answeredLink(frame, mac);
    if (link?.latest?.answer) return;
    // An enhanced acknowledgement may name its sender, though the frame that it answers went unheard.
    const sender = link?.to ?? (mac.source === null ? null : graph.node(mac.source, now));
    if (!sender) return;
    sender.heard(now, frame.rssi);
    graph.tell.alive(sender, now, frame.channel);
    if (!link?.latest) return;
    const { nack, timeCorrectionUs } = tschOf(mac);
    link.latest.answer = nack ? 'nack' : 'ack';
    if (!nack) link.totals.acknowledged++;
    this.hearsAnswers = true;
    graph.tell.answer(link, now, nack, timeCorrectionUs);
  }

  private answeredLink({ channel }: CapturedFrame, ack: MacFrame): LinkRecord | null {
    if (ack.destination !== null) {
      return ifAnswered(this.graph.nodes.get(ack.destination)?.lastLink, ack, channel);
    }
    for (let back = 1; back <= FRAMES_BEFORE_ACK; back++) {
      const link = ifAnswered(this.lately[(this.count - back) % FRAMES_BEFORE_ACK], ack, channel);
      if (link) return link;
    }
    return null;
  }
}

function ifAnswered(
  link: LinkRecord | null | undefined,
  ack: MacFrame,
  channel: number | null,
): LinkRecord | null {
  const fits =
    link?.latest?.channel === channel &&
    (ack.sequence === null || link.latest.sequence === ack.sequence) &&
    (ack.source === null || link.to.address === ack.source);
  return fits ? link : null;
}
