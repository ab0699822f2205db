import type { NodeId } from '../../../shared/model/fields';
import { Timer } from '../clock';
import type { MeteredNode } from '../measure/history';
import { sendingMs, SYMBOL_MS } from '../phy';
import type { Station } from './air';
import { frameBytes, type AckFrame, type DataFrame, type Frame } from './frame';
import type { CsmaWorld } from './world';

/** IEEE 802.15.4-2006: the constants of Tables 22 and 85, and the defaults of Table 86. */
const BACKOFF_PERIOD_MS = 20 * SYMBOL_MS;
const CCA_MS = 8 * SYMBOL_MS;
const TURNAROUND_MS = 12 * SYMBOL_MS;
const ACK_WAIT_MS = 54 * SYMBOL_MS;
const SPACING_MS = { short: 12 * SYMBOL_MS, long: 40 * SYMBOL_MS };
const LONGEST_SHORT_FRAME_BYTES = 18;
const BACKOFF_EXPONENT = { least: 3, most: 5 };
const MOST_BACKOFFS = 4;
const MOST_RETRIES = 3;

const QUEUE_FRAMES = 16;
/** Longer than all the retries of a frame can take, and shorter than a turn of the sequence number. */
const DUPLICATE_WINDOW_MS = 200;

/** The layer above. */
export interface MacUser<Message> {
  /** At most 116 bytes. */
  payloadOf: (to: NodeId | null, message: Message) => Uint8Array;
  isControl: (message: Message) => boolean;
  onMessage: (message: Message, from: NodeId, rssi: number) => void;
  /** The message is gone and reached nobody. A real node cannot be sure of that, so it is for the run's records. */
  onLost: (message: Message) => void;
}

/** Unslotted CSMA-CA (7.5.1.4) with retries (7.5.6.4) on one node, from one boot to the next failure. */
export class CsmaMac<Message> implements Station<Message> {
  private readonly queue: DataFrame<Message>[] = [];
  private readonly lastFrom = new Map<NodeId, { sequence: number; atMs: number }>();
  private readonly backoffTimer: Timer;
  private readonly ackTimer: Timer;
  private sequence: number;
  private backoffs = 0;
  private retries = 0;
  /** The end of the space that follows the node's last frame. */
  private readyMs = 0;
  private acknowledging = false;
  private stopped = false;

  constructor(
    private readonly world: CsmaWorld<Message>,
    private readonly node: MeteredNode,
    private readonly user: MacUser<Message>,
  ) {
    this.sequence = world.random.below(256);
    this.backoffTimer = new Timer(world.clock, () => {
      this.assessChannel();
    });
    this.ackTimer = new Timer(world.clock, () => {
      if (this.retries++ < MOST_RETRIES) this.contend();
      else this.finish();
    });
    world.air.attach(node.id, this);
    node.meter.listen(1);
  }

  get queued(): number {
    return this.queue.length;
  }

  stop(): void {
    this.stopped = true;
    this.backoffTimer.cancel();
    this.ackTimer.cancel();
    for (const frame of this.queue.splice(0)) this.release(frame);
    this.world.air.attach(this.node.id, null);
    this.node.meter.listen(null);
  }

  /** `to` is null for a broadcast, which is sent once. */
  send(to: NodeId | null, message: Message): void {
    if (this.queue.length >= QUEUE_FRAMES) {
      this.user.onLost(message);
      return;
    }
    const sequence = (this.sequence = (this.sequence + 1) & 0xff);
    const payload = this.user.payloadOf(to, message);
    this.queue.push({ type: 'data', from: this.node.id, to, sequence, payload, message, arrived: false });
    if (this.queue.length === 1) this.contend();
  }

  receive(frame: Frame<Message>, rssi: number): void {
    const { from, to, sequence } = frame;
    const { nowMs } = this.world.clock;
    if (frame.type === 'ack') {
      if (this.ackTimer.dueMs === Infinity || sequence !== this.queue[0]?.sequence) return;
      this.ackTimer.cancel();
      this.leaveSpaceAfter(this.queue[0]);
      this.finish();
      return;
    }
    if (to !== null) {
      this.acknowledge({ type: 'ack', from: to, to: from, sequence });
      const last = this.lastFrom.get(from);
      this.lastFrom.set(from, { sequence, atMs: nowMs });
      if (last?.sequence === sequence && nowMs - last.atMs < DUPLICATE_WINDOW_MS) return;
    }
    this.user.onMessage(frame.message, from, rssi);
  }

  sent(frame: Frame<Message>, airtimeMs: number): void {
    this.node.meter.add(-airtimeMs, airtimeMs);
    if (frame.type === 'ack') {
      this.acknowledging = false;
      return;
    }
    if (this.user.isControl(frame.message)) this.node.controlFrames++;
    if (frame.to !== null) this.ackTimer.after(ACK_WAIT_MS);
    else {
      this.leaveSpaceAfter(frame);
      this.finish();
    }
  }

  private acknowledge(ack: AckFrame): void {
    this.acknowledging = true;
    this.turnAround(ack);
    // A packet to pass on should not spend a backoff on the node's own acknowledgement.
    this.readyMs = this.world.clock.nowMs + TURNAROUND_MS + sendingMs(frameBytes(ack)) + SPACING_MS.short;
  }

  private contend(): void {
    this.backoffs = 0;
    this.backOff();
  }

  private backOff(): void {
    const { clock, random } = this.world;
    const exponent = Math.min(BACKOFF_EXPONENT.least + this.backoffs, BACKOFF_EXPONENT.most);
    const waitMs = random.below(2 ** exponent) * BACKOFF_PERIOD_MS;
    this.backoffTimer.at(Math.max(clock.nowMs, this.readyMs) + waitMs + CCA_MS);
  }

  /** Runs at the end of the assessment. A channel access failure drops the frame, with no retry. */
  private assessChannel(): void {
    const [frame] = this.queue;
    if (frame && !this.acknowledging && this.world.air.wasClear(this.node.id, CCA_MS)) this.turnAround(frame);
    else if (this.backoffs++ < MOST_BACKOFFS) this.backOff();
    else this.finish();
  }

  /** Nothing is sensed while the radio turns to sending, which is why neighbours can still collide. */
  private turnAround(frame: Frame<Message>): void {
    const { clock, air } = this.world;
    clock.at(clock.nowMs + TURNAROUND_MS, () => {
      if (!this.stopped) air.transmit(frame);
    });
  }

  /** The interframe space (7.5.1.3). */
  private leaveSpaceAfter(frame: DataFrame<Message>): void {
    const spacingMs = SPACING_MS[frameBytes(frame) > LONGEST_SHORT_FRAME_BYTES ? 'long' : 'short'];
    this.readyMs = this.world.clock.nowMs + spacingMs;
  }

  private finish(): void {
    const frame = this.queue.shift();
    this.retries = 0;
    if (this.queue.length > 0) this.contend();
    if (frame) this.release(frame);
  }

  private release({ arrived, message }: DataFrame<Message>): void {
    if (!arrived) this.user.onLost(message);
  }
}
