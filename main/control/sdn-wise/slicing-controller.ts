import { nodeLabeller, sdnWiseOf, type SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { capitalised, counted } from '../../../shared/units';
import { CONFIG_IDS, parseSliceReceipt, startServiceConfig } from '../../wire/sdn-wise/config';
import { PERMANENT_TTL } from '../../wire/sdn-wise/flow-entry';
import { HEADER_LAYOUTS, wordAt } from '../../wire/sdn-wise/header';
import { LABEL_OFFSET } from '../../wire/sdn-wise/label';
import { DATA_TYPE, type Body, type Packet } from '../../wire/sdn-wise/packet';
import type { Request } from '../../wire/sdn-wise/request';
import { sliceWindows } from '../../wire/sdn-wise/slice';
import type { ControlEvent, Controller, Step } from '../controller';
import { announcementDelayS, patienceMs } from './formation';
import { Gateways } from './gateways';
import { NetworkView } from './network-view';
import { Outbox } from './outbox';
import { SliceKeeper } from './slice-keeper';

/** News that comes this close together is acted on at once. */
const REVIEW_DELAY_MS = 50;
/** Reports may take this share of the shared slots around a sink, each being sent about twice there. */
const REPORT_SHARE = 0.15;
const SHORTEST_REPORT_PERIOD_S = 10;
/** While the network forms, a hop takes about this many slots, because everybody is beaconing. */
const FORMING_SLOTS_PER_SHARED = 2;
/** In shared slots: a Request this soon after a slice was confirmed may have crossed it on the way. */
const CROSSING_SLOTS = 16;

/** Brings a plan into force on SDN-WISE over TSCH, and keeps it there. */
export class SlicingController implements Controller {
  convergedMs: number | null = null;
  serviceMs: number | null = null;
  private readonly settings: SdnWiseSettings;
  private readonly label: (id: NodeId) => string;
  private readonly gateways: Gateways;
  private readonly view: NetworkView;
  private readonly outbox: Outbox;
  private readonly keeper: SliceKeeper;
  private readonly events: ControlEvent[] = [];
  private reviewAtMs = Infinity;
  /** When to stop waiting for the network to form; `Infinity` before the first packet and once it has formed. */
  private patienceEndsMs = Infinity;
  private patienceOver = false;
  /** A node has appeared or a receipt has come since the last review. */
  private progressed = false;
  private formed = false;

  constructor(project: Project, plan: Plan) {
    this.settings = sdnWiseOf(project);
    this.label = nodeLabeller(project);
    this.gateways = new Gateways(this.settings, plan.slotframe);
    this.view = new NetworkView(project);
    this.outbox = new Outbox({
      send: (body) => this.send(body.path[0] ?? 0, body),
      attemptsAlong: (path) => this.view.attemptsAlong(path),
      onOutcome: (route, delivered) => {
        this.view.noteDelivery(route, delivered);
      },
    });
    this.keeper = new SliceKeeper(project, plan, this.view, this.outbox, (event) => this.events.push(event));
  }

  get plan(): Plan {
    return this.keeper.plan;
  }

  receive(gateway: number, bytes: Uint8Array, nowMs: number): Step {
    const { present } = this.view;
    const [nodesBefore, improvementsBefore] = [present.size, this.view.improvements];
    for (const packet of this.gateways.read(gateway, bytes)) this.handle(packet, nowMs);
    if (present.size > nodesBefore) this.progressed = true;
    if (this.view.improvements > improvementsBefore) this.reviewSoon(nowMs);
    return this.step(nowMs);
  }

  wake(nowMs: number): Step {
    this.reviewAtMs = Infinity;
    const waitedInVain = !this.progressed && nowMs >= this.patienceEndsMs;
    const everyoneIsHere = this.view.expected.every((node) => this.view.present.has(node));
    if (everyoneIsHere) this.convergedMs ??= nowMs;
    // The first time that patience runs out, the flows of missing nodes are rerouted; those get one more wait.
    const givesUp = waitedInVain && this.patienceOver && !this.outbox.isHopeful;
    if (!this.formed && (this.progressed || waitedInVain)) {
      this.patienceEndsMs = nowMs + patienceMs(this.plan, this.view, this.settings.fastFormation);
    }
    this.progressed = false;
    this.patienceOver ||= waitedInVain;

    this.keeper.review(this.patienceOver);
    const ready = this.keeper.isSettled && (everyoneIsHere || this.patienceOver);
    if (!this.formed && (ready || givesUp)) this.finishForming(nowMs);
    this.outbox.pump(nowMs, this.sharedSlotMs(nowMs), this.inService(nowMs) ? 'service' : 'forming');
    return this.step(nowMs);
  }

  private step(nowMs: number): Step {
    const wakeAtMs = Math.min(this.reviewAtMs, this.patienceEndsMs, this.outbox.nextDeadlineMs(nowMs));
    return { writes: this.gateways.takeWrites(), events: this.events.splice(0), wakeAtMs };
  }

  private reviewSoon(nowMs: number): void {
    this.reviewAtMs = Math.min(this.reviewAtMs, nowMs + REVIEW_DELAY_MS);
  }

  private sharedSlotMs(nowMs: number): number {
    const { slotframe, sharedSlots, slotMs } = this.plan;
    return slotMs * (this.inService(nowMs) ? slotframe / Math.max(1, sharedSlots) : FORMING_SLOTS_PER_SHARED);
  }

  private inService(nowMs: number): boolean {
    return this.serviceMs !== null && nowMs >= this.serviceMs;
  }

  private send(node: NodeId, body: Body): NodeId[] | null {
    const route = this.view.routeTo(node);
    return route && this.gateways.send(route, body) ? route : null;
  }

  private handle({ src, body }: Packet, nowMs: number): void {
    if (body.type !== 'data' && this.view.isDoubted(src)) this.outbox.hurry(src);
    this.view.hearFrom(src);
    if (body.type === 'regproxy') this.greet(src, nowMs);
    else if (body.type === 'request') this.answer(src, body, nowMs);
    else if (body.type === 'report') {
      for (const { reporter, neighbour, lost } of this.view.learn(src, body)) {
        const message = capitalised(
          `${this.label(reporter)} ${lost ? `gets no answer from ${this.label(neighbour)}` : `hears ${this.label(neighbour)} again`}.`,
        );
        this.events.push({ kind: 'link', message, nodes: [neighbour, reporter], flows: [] });
      }
    } else if (body.type === 'config' && body.id === CONFIG_IDS.sliceReceipt) {
      const receipt = parseSliceReceipt(body);
      if (!receipt.ok || !this.outbox.confirm(src, receipt.value)) return;
      this.progressed = true;
      if (!this.outbox.isInstalling(receipt.value.label)) this.keeper.confirm(receipt.value.label, nowMs);
    } else return;
    this.reviewSoon(nowMs);
  }

  /** A sink sends RegProxy when it boots, so it holds no slices and knows no slotframe. */
  private greet(sink: NodeId, nowMs: number): void {
    this.view.addSink(sink);
    this.keeper.reinstallThrough(sink);
    if (!this.settings.fastFormation) this.serviceMs ??= nowMs;
    if (this.serviceMs !== null) {
      this.announce([sink], Math.max(0, Math.ceil((this.serviceMs - nowMs) / 1000)));
    }
  }

  private answer(asker: NodeId, request: Request, nowMs: number): void {
    // Only the start of a packet decides the answer, so a Request in two parts needs no reassembly here.
    if (request.part !== 0) return;
    const layout = HEADER_LAYOUTS[this.settings.headerOrder];
    if (request.data[layout.type] !== DATA_TYPE) {
      // A reply may arrive this way. A control packet that strayed is sent again after its timeout.
      const inner = this.gateways.parse(request.data);
      if (inner?.body.type === 'config') this.handle(inner, nowMs);
      return;
    }
    const label = wordAt(request.data, LABEL_OFFSET);
    if (this.keeper.request(asker, label, nowMs - CROSSING_SLOTS * this.sharedSlotMs(nowMs))) return;
    const windows = sliceWindows(label, layout);
    this.send(asker, {
      type: 'response',
      entry: { windows, actions: [{ type: 'drop' }], ttl: PERMANENT_TTL, counter: 0 },
    });
  }

  private announce(sinks: readonly NodeId[], delayS: number): void {
    const { slotframe } = this.plan;
    const nodesPerSink = this.view.expected.length / Math.max(1, this.gateways.sinks.length);
    const fairPeriodS = (2 * nodesPerSink * this.sharedSlotMs(Infinity)) / REPORT_SHARE / 1000;
    const reportPeriodS = Math.min(0xffff, Math.max(SHORTEST_REPORT_PERIOD_S, Math.round(fairPeriodS)));
    for (const sink of sinks) this.send(sink, startServiceConfig({ slotframe, delayS, reportPeriodS }));
  }

  private finishForming(nowMs: number): void {
    this.formed = true;
    this.patienceOver = true;
    this.patienceEndsMs = Infinity;
    let message = `The network has formed with ${counted(this.view.present.size, 'node')}.`;
    if (this.serviceMs === null) {
      const delayS = announcementDelayS(this.plan, this.view);
      message += ` Service starts in ${delayS} s.`;
      this.serviceMs = nowMs + delayS * 1000;
      this.announce(this.gateways.sinks, delayS);
    }
    this.events.push({ kind: 'service', message, nodes: [], flows: [] });
  }
}
