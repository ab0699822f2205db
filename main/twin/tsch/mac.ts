import type { NodeId } from '../../../shared/model/fields';
import { Timer } from '../clock';
import type { MeteredNode } from '../measure/history';
import type { Station } from './air';
import { Crowd } from './crowd';
import {
  ACK_MS,
  ACK_WAIT_MS,
  airtimeMs,
  RX_WAIT_MS,
  type Advertisement,
  type Announcement,
  type Frame,
  type Message,
  type Outcome,
} from './frame';
import { SharedQueue, type SharedItem, type Waiting } from './shared-queue';
import { Slotframe, type DedicatedCell, type Lane } from './slotframe';
import type { TschWorld } from './world';

const SCAN_DWELL_MS = 1000;
/** The second is Table 2 of the slicing paper. */
const BEACON_PERIOD_MS = { forming: 250, service: 16_000 };
/** The second is Contiki-NG's default. While every slot is shared, attempts are cheap. */
const SHARED_ATTEMPTS = { forming: 16, service: 8 };
/** Each kind of broadcast may take this share of the shared slots of a neighbourhood. */
const BROADCAST_SHARE = 0.1;
/** A node that has heard nothing for this long, over this many attempts to be heard, has lost the network. */
const DESYNC_MS = 120_000;
const DESYNC_ATTEMPTS = 16;

/** The layer above. */
export interface MacUser {
  onJoined: () => void;
  /** The node has joined and the planned slotframe is in force. */
  onService: (announcement: Announcement) => void;
  onDesync: () => void;
  onHeard: (from: NodeId, rssi: number) => void;
  /** Returns false to refuse the packet. */
  onMessage: (message: Message, from: NodeId) => boolean;
  /** `lane` is null for an attempt in a shared slot. */
  onAttempt: (peer: NodeId, answered: boolean, lane: Lane | null) => void;
  /** A packet has used all its attempts in shared slots. */
  onGaveUp: (peer: NodeId) => void;
  /** To the root; null with no route. */
  hops: () => number | null;
}

/** IEEE 802.15.4 TSCH on one node, from one boot to the next failure. Clocks do not drift. */
export class TschMac implements Station {
  joined = false;
  readonly slotframe: Slotframe;
  private readonly shared = new SharedQueue();
  private readonly beacon: SharedItem = { message: null, nextHop: null };
  private readonly crowd = new Crowd();
  private readonly beaconTimer: Timer;
  private readonly serviceTimer: Timer;
  private readonly scanPhase: number;
  private sending: { frame: Frame; lane?: Lane; entry?: Waiting } | null = null;
  private lastHeardMs = 0;
  private unanswered = 0;

  constructor(
    private readonly world: TschWorld,
    private readonly node: MeteredNode,
    private readonly user: MacUser,
  ) {
    const { air, clock, random } = world;
    this.slotframe = new Slotframe(air.tsch.sharedSlots);
    this.scanPhase = random.between(0, air.tsch.channels);
    this.beaconTimer = new Timer(clock, () => {
      this.sendBeacon();
    });
    this.serviceTimer = new Timer(clock, () => {
      this.enterService();
    });
    air.stations.set(node.id, this);
    node.meter.listen(1);
  }

  get inService(): boolean {
    return this.slotframe.lengthAt(this.world.air.nextAsn) !== null;
  }

  get queued(): number {
    return this.shared.length;
  }

  get sharedSpacingMs(): number {
    return this.slotframe.sharedSpacing(this.world.air.nextAsn) * this.world.air.tsch.slotMs;
  }

  /** A period, stretched where a neighbour would otherwise hear too much. */
  broadcastPeriodMs(wantedMs: number): number {
    return Math.max(wantedMs, ((this.crowd.largestNearby + 1) * this.sharedSpacingMs) / BROADCAST_SHARE);
  }

  /** A root does this by itself; any other node on its first enhanced beacon. */
  join(): void {
    this.joined = true;
    this.lastHeardMs = this.world.clock.nowMs;
    this.updateListening();
    this.beaconTimer.after(this.world.random.between(0, BEACON_PERIOD_MS.forming));
    this.user.onJoined();
  }

  /** The first announcement holds. It is passed on at once, since nodes that miss it would disturb the flows. */
  announce(announcement: Announcement): void {
    if (this.slotframe.announcement) return;
    this.slotframe.announcement = announcement;
    this.serviceTimer.at(announcement.fromAsn * this.world.air.tsch.slotMs);
    this.beaconTimer.within(this.world.random.between(0, BEACON_PERIOD_MS.forming));
  }

  stop(): void {
    this.beaconTimer.cancel();
    this.serviceTimer.cancel();
    this.shared.clear();
    this.world.air.stations.delete(this.node.id);
    this.node.meter.listen(null);
  }

  sendShared(item: SharedItem, urgent = false): void {
    if (this.shared.has(item)) return;
    // Timers fall between the shared slots, so unspread broadcasts would all meet in the first of them.
    const spread = item.nextHop || !this.inService ? 1 : this.world.air.tsch.sharedSlots;
    this.shared.push(item, this.sharedSlotWithin(spread), urgent);
    this.wakeForShared();
  }

  /** An empty frame, ahead of everything else, to see whether a neighbour is there. */
  sendKeepAlive(peer: NodeId, mostAttempts: number): void {
    this.world.originate('keepalive');
    this.sendShared(
      { message: { bytes: new Uint8Array(0), ticket: null }, nextHop: () => peer, mostAttempts },
      true,
    );
  }

  /** For a neighbour that seems to have missed the announcement, or to be scanning after a restart. */
  beaconSoon(): void {
    this.beaconTimer.within(this.world.random.between(0, 4 * this.sharedSpacingMs));
  }

  /** Call when the next hop of a waiting packet may have changed. */
  wakeForShared(): void {
    if (this.shared.length === 0) return;
    const { air } = this.world;
    const readyAsn = Math.min(...this.shared.heads().map((entry) => entry.readyAsn));
    if (readyAsn < Infinity) {
      air.wake(this.node.id, this.slotframe.nextShared(Math.max(readyAsn, air.nextAsn), 0));
    }
  }

  /** Call when a lane has something to send. */
  serve(lane: Lane): void {
    const { air } = this.world;
    air.wake(this.node.id, this.slotframe.nextOf(lane.slots, air.nextAsn));
  }

  addCells(cells: ReadonlyMap<number, DedicatedCell>): void {
    for (const [slot, cell] of cells) this.slotframe.set(slot, cell);
    this.updateListening();
  }

  clearSlots(slots: Iterable<number>): void {
    for (const slot of slots) this.slotframe.set(slot, null);
    this.updateListening();
  }

  tunedTo(asn: number): number | null {
    const { air } = this.world;
    if (!this.joined) {
      return air.channelAt(Math.floor((asn * air.tsch.slotMs) / SCAN_DWELL_MS + this.scanPhase), 0);
    }
    if (this.slotframe.isShared(asn)) return air.channelAt(asn, 0);
    const cell = this.slotframe.cellAt(asn);
    return cell && !cell.lane ? air.channelAt(asn, cell.channelOffset) : null;
  }

  transmit(asn: number): Frame | null {
    const frameOn = (offset: number, to: NodeId | null, message: Message | null, shared: boolean): Frame => {
      const channel = this.world.air.channelAt(asn, offset);
      const { announcement } = this.slotframe;
      return { from: this.node.id, to, channel, shared, message, announcement, crowd: this.crowd.own };
    };
    const entry = this.slotframe.isShared(asn)
      ? this.shared.heads().find(({ readyAsn }) => readyAsn <= asn)
      : undefined;
    const cell = this.slotframe.cellAt(asn);
    const message = cell?.lane?.next();
    if (entry) this.sending = { frame: frameOn(0, entry.to, entry.item.message, true), entry };
    else if (cell?.lane && message) {
      this.sending = { frame: frameOn(cell.channelOffset, cell.lane.peer, message, false), lane: cell.lane };
    }
    return this.sending?.frame ?? null;
  }

  receive(frame: Frame, rssi: number): Outcome {
    const { from, to, message, announcement } = frame;
    if (!this.joined && message) return 'silence';
    if (this.joined) this.node.meter.add(airtimeMs(frame) - RX_WAIT_MS / 2, to === this.node.id ? ACK_MS : 0);
    if (!message && announcement) this.announce(announcement);
    if (!this.joined) this.join();
    if (!message && !announcement && this.inService) this.beaconSoon();

    this.crowd.hear(from, message ? null : frame.crowd);
    this.noteContact();
    this.user.onHeard(from, rssi);
    if (!message || (to ?? this.node.id) !== this.node.id) return 'silence';
    return message.bytes.length === 0 || this.user.onMessage(message, from) ? 'ack' : 'nack';
  }

  advertise(asn: number): Advertisement {
    return { hops: this.user.hops(), slotframe: this.slotframe.lengthAt(asn) };
  }

  garbled(asn: number): void {
    if (this.joined) this.crowd.noteCollision(asn);
  }

  sent(outcome: Outcome): void {
    if (!this.sending) return;
    const { frame, lane, entry } = this.sending;
    const { to, message } = frame;
    this.sending = null;
    const ackMs = outcome === 'silence' ? ACK_WAIT_MS : ACK_WAIT_MS / 2 + ACK_MS;
    this.node.meter.add((to === null ? 0 : ackMs) - (frame.shared ? RX_WAIT_MS : 0), airtimeMs(frame));
    if (!message?.ticket) this.node.controlFrames++;

    if (lane && message) {
      if (outcome === 'ack') lane.acknowledge(message);
      if (lane.next()) this.serve(lane);
    } else if (entry) this.settle(entry, outcome);
    if (to === null) return;
    if (outcome === 'silence') this.unanswered++;
    else this.noteContact();
    this.user.onAttempt(to, outcome !== 'silence', lane ?? null);
    const alone = this.world.clock.nowMs - this.lastHeardMs > DESYNC_MS && this.unanswered >= DESYNC_ATTEMPTS;
    if (alone) this.user.onDesync();
  }

  private noteContact(): void {
    this.lastHeardMs = this.world.clock.nowMs;
    this.unanswered = 0;
  }

  private settle(entry: Waiting, outcome: Outcome): void {
    if (entry.to === null || outcome === 'ack') this.shared.remove(entry);
    else {
      const window = this.shared.fail(
        entry,
        SHARED_ATTEMPTS[this.inService ? 'service' : 'forming'],
        this.crowd.largestNearby,
      );
      if (window === null) this.user.onGaveUp(entry.to);
      else entry.readyAsn = this.sharedSlotWithin(window);
    }
    this.wakeForShared();
  }

  /** One of the next so many shared slots, at random. The TSCH backoff counts those, not time. */
  private sharedSlotWithin(count: number): number {
    return this.slotframe.nextShared(this.world.air.nextAsn, count > 1 ? this.world.random.below(count) : 0);
  }

  private get beaconPeriodMs(): number {
    return this.broadcastPeriodMs(BEACON_PERIOD_MS[this.inService ? 'service' : 'forming']);
  }

  private sendBeacon(): void {
    const { nextAsn } = this.world.air;
    this.crowd.review(nextAsn, this.slotframe.sharedSpacing(nextAsn));
    if (!this.shared.has(this.beacon)) this.world.originate('eb');
    this.sendShared(this.beacon, true);
    this.beaconTimer.after(this.beaconPeriodMs * this.world.random.between(0.75, 1));
  }

  private enterService(): void {
    this.updateListening();
    this.wakeForShared();
    this.beaconTimer.after(this.beaconPeriodMs * this.world.random.between(0.01, 1));
    if (this.slotframe.announcement) this.user.onService(this.slotframe.announcement);
  }

  private updateListening(): void {
    const { air } = this.world;
    this.node.meter.listen((this.slotframe.listeningShare(air.nextAsn) * RX_WAIT_MS) / air.tsch.slotMs);
  }
}
