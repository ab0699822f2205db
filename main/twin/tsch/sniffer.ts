import type { TschSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { LINK_OPTIONS } from '../../wire/ieee802154/nested-ie';
import { enhancedBeaconIe } from '../../wire/ieee802154/tsch';
import { emitAddressed, Recorder, type FrameListener } from '../capture';
import { FCS_BYTES, LONGEST_FRAME_BYTES, sendingMs } from '../phy';
import { behindRime } from '../rime';
import { hopsByDefault, type Advertisement, type Frame, type Message, type Outcome } from './frame';

const LINK_BYTES = 5;
const NO_ROUTE_METRIC = 0xff;
/** The standard's timeslot template (IEEE 802.15.4-2015, Table 8-86). A shorter slot shrinks it in proportion. */
const TEMPLATE_US = { length: 10_000, txOffset: 2120, txAckDelay: 1000 };
const SHARED_LINK =
  LINK_OPTIONS.transmit | LINK_OPTIONS.receive | LINK_OPTIONS.shared | LINK_OPTIONS.timekeeping;

interface Counter {
  next: number;
  /** The last number that each destination was sent. */
  lastTo: Map<NodeId | null, number>;
}

/** Hears every transmission, on every channel at once, and turns it into the bytes that a radio would send. */
export class Sniffer {
  private readonly recorder: Recorder;
  private readonly counters = new Map<NodeId, Counter>();
  private readonly unacknowledged = new WeakMap<Message, { to: NodeId; sequence: number }>();
  private acks: { bytes: Uint8Array; channel: number; offsetUs: number }[] = [];

  constructor(
    private readonly tsch: TschSettings,
    listener: FrameListener,
  ) {
    this.recorder = new Recorder(listener);
  }

  hear(
    asn: number,
    frame: Frame,
    outcome: Outcome,
    sender: { advertise: (asn: number) => Advertisement },
  ): void {
    const { from, to, channel, message } = frame;
    if (!message) {
      this.deliver(asn, this.beaconOf(asn, from, sender.advertise(asn)), channel, TEMPLATE_US.txOffset);
      return;
    }
    const sequence = this.sequenceOf(frame, message);
    if (to === null || outcome === 'ack') this.unacknowledged.delete(message);
    else this.unacknowledged.set(message, { to, sequence });
    const payload = behindRime(from, to, message.bytes);
    const bytes = emitAddressed(from, to, { type: 'data', sequence, ackRequest: to !== null, payload });
    this.deliver(asn, bytes, channel, TEMPLATE_US.txOffset);

    if (to === null || outcome === 'silence') return;
    const correction = { type: 'time-correction', correctionUs: 0, nack: outcome === 'nack' } as const;
    this.acks.push({
      bytes: emitAddressed(to, from, { type: 'ack', sequence, headerIes: [correction] }),
      channel,
      offsetUs: TEMPLATE_US.txOffset + sendingMs(bytes.length + FCS_BYTES) * 1000 + TEMPLATE_US.txAckDelay,
    });
  }

  /** All the frames of a slot start together, so the acknowledgements come after the last of them. */
  endSlot(asn: number): void {
    const acks = this.acks.sort((a, b) => a.offsetUs - b.offsetUs);
    this.acks = [];
    for (const { bytes, channel, offsetUs } of acks) this.deliver(asn, bytes, channel, offsetUs);
  }

  private sequenceOf({ from, to }: Frame, message: Message): number {
    const counter = this.counters.get(from) ?? { next: 0, lastTo: new Map<NodeId | null, number>() };
    this.counters.set(from, counter);
    const earlier = this.unacknowledged.get(message);
    let sequence = earlier?.to === to ? earlier.sequence : null;
    if (sequence === null) {
      // After a full turn of the counter, a new frame would pass for a retry of the one before.
      if (counter.next === counter.lastTo.get(to)) counter.next = (counter.next + 1) & 0xff;
      sequence = counter.next;
      counter.next = (counter.next + 1) & 0xff;
    }
    counter.lastTo.set(to, sequence);
    return sequence;
  }

  private beaconOf(asn: number, from: NodeId, { hops, slotframe }: Advertisement): Uint8Array {
    const withLinks = (count: number): Uint8Array => {
      const links = Array.from({ length: count }, (_, slot) => ({
        slot,
        channelOffset: 0,
        options: SHARED_LINK,
      }));
      const ie = enhancedBeaconIe({
        asn,
        joinMetric: Math.min(hops ?? NO_ROUTE_METRIC, NO_ROUTE_METRIC),
        timeslotUs: Math.round(this.tsch.slotMs * 1000),
        slotframes: [{ handle: 0, size: slotframe ?? 1, links }],
      });
      for (const nested of ie.type === 'mlme' ? ie.ies : []) {
        if (nested.type === 'hopping' && !hopsByDefault(this.tsch.channels)) nested.id = 1;
      }
      return emitAddressed(from, null, { type: 'beacon', payloadIes: [ie] });
    };
    // While the network forms, every slot is shared: a slotframe of one slot.
    const shared = slotframe === null ? 1 : Math.min(this.tsch.sharedSlots, slotframe);
    const room = Math.floor((LONGEST_FRAME_BYTES - FCS_BYTES - withLinks(0).length) / LINK_BYTES);
    return withLinks(Math.min(shared, room));
  }

  private deliver(asn: number, bytes: Uint8Array, channel: number, offsetUs: number): void {
    const slotUs = this.tsch.slotMs * 1000;
    const timeUs = asn * slotUs + offsetUs * Math.min(1, slotUs / TEMPLATE_US.length);
    this.recorder.record(timeUs, bytes, channel, asn);
  }
}
