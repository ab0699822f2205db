import { MAX_PAYLOAD_BYTES, setWordAt } from '../../wire/sdn-wise/header';
import { encodeLabel, LABEL_OFFSET, MARKING_BYTES, OWN_LABEL_OFFSET } from '../../wire/sdn-wise/label';
import type { Slice } from '../../wire/sdn-wise/slice';
import { Timer } from '../clock';
import type { FlowMeter } from '../measure/flow-meter';
import type { TschWorld } from '../tsch/world';
import type { SdnWiseNode } from './node';

/** A source with no slice asks for one after about this long, and then ever more rarely. */
const FIRST_REQUEST_MS = 20_000;
const LONGEST_REQUEST_MS = 600_000;

/** When one repetition starts, and when its packet arrives at the earliest and latest, in slots. */
interface Passage {
  start: number;
  firstArrival: number;
  lastArrival: number;
}

function passagesOf({ repetitions, slotframe }: Slice): Passage[] {
  const passages = repetitions.map((hops) => {
    const start = hops[0]?.[0]?.slot ?? 0;
    const after = (slot = start): number => start + ((slot - start + slotframe) % slotframe);
    return {
      start,
      firstArrival: after(hops.at(-1)?.[0]?.slot),
      lastArrival: after(hops.at(-1)?.at(-1)?.slot),
    };
  });
  return passages.sort((a, b) => a.start - b.start);
}

interface Outlet {
  node: SdnWiseNode;
  slice: Slice;
  passages: Passage[];
}

/**
 * The application behind one flow. As in the slicing paper it samples in step with its cells: at the first
 * repetition after a packet comes due, or one earlier if it must to limit the gap. Packets keep coming
 * due while it cannot send, and are lost.
 */
export class Source {
  private outlet: Outlet | null = null;
  private dueMs: number | null;
  private lastArrivalAsn: number | null = null;
  /** The repetition that the timer is set for. */
  private chosen: Passage | null = null;
  private lastStartAsn = -1;
  private missedMs = -Infinity;
  private requestWaitMs = FIRST_REQUEST_MS;
  private readonly sampleTimer: Timer;
  private readonly requestTimer: Timer;

  /** `nodes` gives the running nodes that the flow may start from: one, or any root. */
  constructor(
    private readonly world: TschWorld,
    private readonly meter: FlowMeter,
    private readonly nodes: () => SdnWiseNode[],
  ) {
    const { startS } = meter.flow;
    this.dueMs = startS === null ? null : startS * 1000;
    this.sampleTimer = new Timer(world.clock, () => {
      this.sample();
    });
    this.requestTimer = new Timer(world.clock, () => {
      this.request();
    });
    if (this.dueMs !== null) world.clock.at(this.dueMs, () => (meter.beganMs ??= world.clock.nowMs));
    this.schedule();
  }

  /** Call when a slice, the node's route or the node itself may have come or gone. */
  refresh(): void {
    const nodes = this.nodes();
    const held = nodes.flatMap((node) => {
      const slice = node.slices.startingHere(this.meter.flow.index);
      return slice ? [{ node, slice }] : [];
    });
    if (held.length > 0 || nodes.length === 0) {
      this.requestTimer.cancel();
      this.requestWaitMs = FIRST_REQUEST_MS;
    } else if (this.requestTimer.dueMs === Infinity) this.requestLater();

    const usable = held.find(({ node }) => node.mac.inService);
    if (usable?.slice === this.outlet?.slice) return;
    this.outlet = usable ? { ...usable, passages: passagesOf(usable.slice) } : null;
    this.schedule();
  }

  private *passagesFrom({ slice, passages }: Outlet, asn: number): Generator<Passage, never> {
    for (let frame = asn - (asn % slice.slotframe); ; frame += slice.slotframe) {
      for (const { start, firstArrival, lastArrival } of passages) {
        if (frame + start >= asn) {
          yield {
            start: frame + start,
            firstArrival: frame + firstArrival,
            lastArrival: frame + lastArrival,
          };
        }
      }
    }
  }

  private schedule(): void {
    const { slotMs } = this.world.air.tsch;
    const { deadlineMs, limitsGap } = this.meter.flow;
    this.chosen = null;
    if (!this.outlet || this.outlet.passages.length === 0) {
      // However short the period, missed packets are counted at most once a slot.
      this.sampleTimer.at(Math.max(this.dueMs ?? Infinity, this.missedMs + slotMs));
      return;
    }
    const dueAsn = (this.dueMs ?? 0) / slotMs - 1e-6;
    const guarded = limitsGap && this.lastArrivalAsn !== null;
    const deadlineAsn = guarded ? (this.lastArrivalAsn ?? 0) + deadlineMs / slotMs + 1e-6 : Infinity;
    const earliest = Math.max(this.lastStartAsn + 1, Math.ceil(this.world.clock.nowMs / slotMs - 1e-6));
    const skipTo = Math.floor(Math.min(dueAsn, deadlineAsn)) - 3 * this.outlet.slice.slotframe;
    const passages = this.passagesFrom(this.outlet, Math.max(earliest, skipTo));
    let chosen = passages.next().value;
    while (chosen.start < dueAsn) {
      const next = passages.next().value;
      if (next.lastArrival > deadlineAsn) break;
      chosen = next;
    }
    this.chosen = chosen;
    this.sampleTimer.at(chosen.start * slotMs);
  }

  private sample(): void {
    const { nowMs } = this.world.clock;
    const { periodMs } = this.meter.flow;
    const { outlet, chosen } = this;
    this.meter.beganMs ??= nowMs;
    this.dueMs = Math.min(this.dueMs ?? nowMs, nowMs);
    if (outlet && chosen) {
      this.dueMs += periodMs;
      this.lastStartAsn = chosen.start;
      this.lastArrivalAsn = chosen.firstArrival;
      const bytes = this.packet(
        outlet.node,
        outlet.slice.label,
        outlet.slice.path.at(-1),
        this.meter.flow.payloadBytes,
      );
      outlet.node.forwarder.forward({ bytes, ticket: this.meter.generate(nowMs) });
    } else {
      const missed = Math.floor((nowMs - this.dueMs) / periodMs) + 1;
      this.dueMs += missed * periodMs;
      this.missedMs = nowMs;
      this.meter.miss(nowMs, missed);
    }
    this.schedule();
  }

  private packet(
    node: SdnWiseNode,
    label: number,
    dst: number | null | undefined,
    payloadBytes: number,
  ): Uint8Array {
    const payload = new Uint8Array(Math.min(MAX_PAYLOAD_BYTES, Math.max(MARKING_BYTES, payloadBytes)));
    const bytes = node.emit(dst ?? node.neighbours.route?.sink ?? 0, { type: 'data', payload });
    setWordAt(bytes, LABEL_OFFSET, label);
    setWordAt(bytes, OWN_LABEL_OFFSET, label);
    return bytes;
  }

  private requestLater(): void {
    this.requestTimer.after(this.requestWaitMs * this.world.random.between(0.75, 1.25));
  }

  /** Stops for good once the controller has answered with a rule that drops the flow. */
  private request(): void {
    const [node] = this.nodes();
    if (!node) return;
    const { priority, index, to } = this.meter.flow;
    const probe = this.packet(node, encodeLabel({ priority, generation: 0, flowIndex: index }), to, 0);
    if (node.table.lookUp(probe)?.actions[0]?.type === 'drop') return;
    if (node.neighbours.route) {
      node.ask(probe);
      this.requestWaitMs = Math.min(LONGEST_REQUEST_MS, 2 * this.requestWaitMs);
    }
    this.requestLater();
  }
}
