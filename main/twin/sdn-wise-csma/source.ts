import { MAX_PAYLOAD_BYTES } from '../../wire/sdn-wise/header';
import { Timer } from '../clock';
import type { FlowMeter } from '../measure/flow-meter';
import type { World } from '../world';
import { SERIAL_BYTES, type Ledger } from './ledger';
import type { CsmaNode } from './node';

/** These nodes share no clock. Flows that began together would otherwise collide at the same instants for ever. */
const START_SPREAD_MS = 1000;
/** No frame is sent faster. Of the packets that come due within it, all but one are lost. */
const SHORTEST_STEP_MS = 1;

/** The application behind one flow. Packets keep coming due while it cannot send, and are lost. */
export class Source {
  private firstMs: number | null = null;
  private due = 0;
  /** With a given start, the first packet is on time and the others are this much later. */
  private phaseMs = 0;
  private readonly timer: Timer;

  /** `origin` gives the running node that the flow starts from, if there is one. */
  constructor(
    private readonly world: World,
    private readonly meter: FlowMeter,
    private readonly ledger: Ledger,
    private readonly origin: () => CsmaNode | null,
  ) {
    this.timer = new Timer(world.clock, () => {
      this.sample();
    });
    if (meter.flow.startS !== null) {
      this.phaseMs = world.random.between(0, this.spreadMs);
      this.beginAt(meter.flow.startS * 1000);
    }
  }

  /** Call when a node that the flow may start from has joined. */
  onJoined(): void {
    if (this.firstMs !== null) return;
    this.beginAt(this.world.clock.nowMs + this.world.random.between(0, this.spreadMs));
  }

  private get spreadMs(): number {
    return Math.min(START_SPREAD_MS, this.meter.flow.periodMs);
  }

  private beginAt(timeMs: number): void {
    this.firstMs = timeMs;
    this.timer.at(timeMs);
  }

  private sample(): void {
    const { nowMs } = this.world.clock;
    const { periodMs } = this.meter.flow;
    const firstMs = this.firstMs ?? nowMs;
    this.meter.beganMs ??= nowMs;
    const count = Math.max(1, Math.floor((nowMs - firstMs - this.phaseMs) / periodMs) + 1 - this.due);
    this.due += count;
    this.timer.at(Math.max(firstMs + this.phaseMs + this.due * periodMs, nowMs + SHORTEST_STEP_MS));
    this.meter.miss(nowMs, this.send() ? count - 1 : count);
  }

  private send(): boolean {
    const { to, payloadBytes } = this.meter.flow;
    const node = this.origin();
    const dst = to ?? node?.neighbours.route?.sink;
    if (!node || dst === undefined) return false;
    const payload = new Uint8Array(Math.min(MAX_PAYLOAD_BYTES, Math.max(SERIAL_BYTES, payloadBytes)));
    const packet = node.emit(dst, { type: 'data', payload });
    this.ledger.enter(this.meter, packet);
    node.handle(packet);
    return true;
  }
}
