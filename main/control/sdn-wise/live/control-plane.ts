import { NODE_SETTING_NAMES, type ChangeStep } from '../../../../shared/model/change';
import type { NodeReading } from '../../../../shared/model/control';
import { nodeLabeller, routeLabeller, routeUpdateOf, sdnWiseOf } from '../../../../shared/model/defaults';
import type { NodeId } from '../../../../shared/model/fields';
import type { Plan } from '../../../../shared/model/plan';
import type { Project } from '../../../../shared/model/project';
import { BROADCAST, HEADER_LAYOUTS } from '../../../wire/sdn-wise/header';
import { controllerPacket, emitPacket, type Packet } from '../../../wire/sdn-wise/packet';
import { frameForHost } from '../../../wire/sdn-wise/serial';
import type { ChangeRunner, Hands } from '../../changes/change-runner';
import type { ControlEvent, Controller, Step } from '../../controller';
import { Courier } from '../courier';
import { Errands, type Errand } from '../errands/errands';
import { findRule, readTable, setRule, type Found } from '../errands/rule-errands';
import { askSetting } from '../errands/setting-errands';
import type { Traits } from '../firmware';
import { ReportedNetwork, type Guidance, type Sighting } from '../reported-network';
import { RequestParts } from '../request-parts';
import { actionsOf, forControl, matchFor } from '../rules';
import { SinkLines } from '../sink-lines';
import type { Circumstances } from './draft-change';
import { Pleas } from './pleas';
import { heardIn, Roll } from './roll';
import { RuleLedger } from './rule-ledger';
import { Stocktake } from './stocktake';

export type ControllerFactory = (project: Project, plan: Plan, guidance: Guidance) => Controller;

/** Java's period, which is the longer of the two, and a TSCH network's with few shared slots. */
const REPORT_PERIOD_MS = { csma: 20_000, tsch: 300_000 };
/** It makes a controller take a line for a sink's. Only the header counts. */
const GREETING = {
  type: 'regproxy',
  dpid: '00000000',
  mac: new Uint8Array(6),
  port: 0n,
  ip: new Uint8Array(4),
  tcpPort: 0,
} as const;

const FOR_THE_CONTROLLER: readonly Packet['body']['type'][] = ['report', 'request', 'config', 'data'];

interface Armed {
  controller: Controller;
  /** Its clock starts at 0, as in the twin. */
  startMs: number;
  wakeAtMs: number;
  lines: SinkLines;
  courier: Courier;
  errands: Errands;
  stocktake: Stocktake;
  pleas: Pleas;
}

/**
 * A stack's controller, with what a live network needs around it: it listens always, but has a controller and a
 * way to write only while it is armed. The same plane runs a rehearsal in the twin.
 */
export class ControlPlane implements Controller {
  readonly roll: Roll;
  readonly circumstances: Circumstances;
  /** By sink. */
  readonly gateways = new Map<NodeId, number>();
  /** While no gateway is there, a change waits instead of failing. */
  online = true;
  private armed: Armed | null = null;
  private readonly reader: SinkLines;
  private readonly parts = new RequestParts();
  private readonly writes: Step['writes'] = [];
  private readonly events: ControlEvent[] = [];
  private readonly waiting: { node: NodeId; start: (nowMs: number) => void; fail: () => void }[] = [];

  constructor(
    private readonly project: Project,
    private readonly planned: Plan,
    private readonly createController: ControllerFactory,
    private readonly traits: Traits,
    private readonly changes: ChangeRunner,
  ) {
    const settings = sdnWiseOf(project);
    const tsch = planned.slotframe > 0;
    const layout = HEADER_LAYOUTS[settings.headerOrder];
    const label = nodeLabeller(project);
    this.reader = new SinkLines(settings, tsch);
    this.roll = new Roll(REPORT_PERIOD_MS[tsch ? 'tsch' : 'csma']);
    this.circumstances = {
      ...{ tsch, layout, traits, label, routeLabel: routeLabeller(project) },
      ...{ network: new ReportedNetwork(project), ledger: new RuleLedger(layout, traits, label) },
    };
  }

  get plan(): Plan {
    return this.armed?.controller.plan ?? this.planned;
  }

  get convergedMs(): number | null {
    return this.armed?.controller.convergedMs ?? null;
  }

  get serviceMs(): number | null {
    return this.armed?.controller.serviceMs ?? null;
  }

  /** The nodes that keep asking for a route, though the controller is armed. */
  askingInVain(nowMs: number): NodeId[] {
    return this.armed?.pleas.persistent(nowMs) ?? [];
  }

  /** The controller is new, and is told the latest Reports. So it believes in no rule that it has not sent. */
  arm(nowMs: number): void {
    if (this.armed) return;
    const { project, planned, traits, changes } = this;
    const { tsch, network } = this.circumstances;
    const settings = sdnWiseOf(project);
    const lines = new SinkLines(settings, tsch);
    const courier = new Courier(settings, lines, network, tsch ? planned : null, true);
    const stocktake = new Stocktake(this.circumstances.layout);
    const takeSightings = (): Sighting[] => stocktake.sightings.splice(0);
    const controller = this.createController(project, planned, {
      traits,
      routes: () => changes.routes,
      takeSightings,
    });
    this.armed = {
      controller,
      startMs: nowMs,
      wakeAtMs: Infinity,
      lines,
      courier,
      errands: new Errands(courier),
      pleas: new Pleas(),
      stocktake,
    };
    for (const [sink, gateway] of this.gateways) this.greet(sink, gateway, nowMs);
    for (const { packet, gateway } of this.roll.entries.values()) this.pass(gateway, packet, nowMs);
    changes.resume(nowMs);
  }

  /** What was waiting to be sent is dropped. A change under way goes on at the next arming. */
  disarm(nowMs: number): void {
    const { armed } = this;
    this.armed = null;
    this.changes.pause();
    armed?.errands.abandon(nowMs);
    for (const { fail } of this.waiting.splice(0)) fail();
    this.writes.length = 0;
  }

  receive(gateway: number, bytes: Uint8Array, nowMs: number): Step {
    for (const packet of this.reader.read(gateway, bytes)) this.take(gateway, packet, nowMs);
    return this.wake(nowMs);
  }

  /** One packet, with its signal strengths in dBm. Call `wake` after the last. */
  take(gateway: number, packet: Packet, nowMs: number): void {
    const { src, dst, body } = packet;
    if (src === BROADCAST) return;
    // A sink greets only once, at boot. A host that comes later knows it by a Report to itself, with no hops: the
    // line has no checksum, and one wrong byte must not make a sink.
    const fromSink = body.type === 'regproxy' || (body.type === 'report' && body.hops === 0 && dst === src);
    if (fromSink && this.gateways.get(src) !== gateway) {
      for (const [other, line] of this.gateways) if (line === gateway) this.gateways.delete(other);
      this.gateways.set(src, gateway);
      this.greet(src, gateway, nowMs);
    }
    if (body.type === 'report') {
      if (!this.roll.report({ ...packet, body }, gateway, nowMs)) return;
      this.circumstances.network.learn(src, { ...body, neighbours: heardIn(body) });
    } else if (body.type === 'request') {
      const whole = this.parts.take(src, body, nowMs);
      const unmatched = whole && this.reader.parse(whole);
      if (whole) this.roll.request(src);
      if (unmatched?.body.type === 'data') this.armed?.pleas.hear(src, unmatched.dst, nowMs);
      if (unmatched && unmatched.src !== unmatched.dst && this.gateways.has(unmatched.dst)) {
        this.takeReply(unmatched, nowMs);
      }
    } else this.takeReply(packet, nowMs);
    if (FOR_THE_CONTROLLER.includes(body.type)) this.pass(gateway, packet, nowMs);
  }

  wake(nowMs: number): Step {
    const { armed } = this;
    if (!armed) return { writes: [], events: this.events.splice(0), wakeAtMs: Infinity };
    const { controller, courier, errands, lines } = armed;
    if (nowMs >= armed.wakeAtMs) this.collect(armed, controller.wake(nowMs - armed.startMs + 1e-3));
    errands.expire(nowMs);
    const changesDueMs = this.online ? this.changes.work(this.handsOf(armed), nowMs) : Infinity;
    if (this.online) this.takeStock(armed);
    for (const errand of [...this.waiting]) {
      if (!errands.isFree(errand.node)) continue;
      this.waiting.splice(this.waiting.indexOf(errand), 1);
      errand.start(nowMs);
    }
    courier.flush(nowMs);
    const writes = [...this.writes.splice(0), ...lines.takeWrites()];
    for (const { bytes } of writes) {
      const packet = lines.parse(bytes);
      if (packet) this.circumstances.ledger.sent(packet);
    }
    const wakeAtMs = Math.min(armed.wakeAtMs, errands.dueMs, courier.dueMs, changesDueMs);
    return { writes, events: this.events.splice(0), wakeAtMs };
  }

  /** Asks a node for its settings and its rules. Call `wake` next. `onEnd` gets undefined if it does not answer. */
  read(node: NodeId, onEnd: (reading: NodeReading | undefined) => void): void {
    const { traits, ledger } = this.circumstances;
    function* reading(): Errand<NodeReading> {
      const settings: NodeReading['settings'] = { beaconPeriod: null, reportPeriod: null, packetTtl: null };
      for (const setting of NODE_SETTING_NAMES) {
        const hex = yield* askSetting(setting);
        settings[setting] = hex === null ? null : parseInt(hex, 16);
      }
      return { node, settings, rules: ledger.compare(node, yield* readTable(traits)) };
    }
    this.run(node, reading(), onEnd);
  }

  /**
   * Rules outlive the controller under `confirmed`, and on firmware that never drops one. The way to a node takes
   * a place in the sink's table, so where that is small, only the nodes that have one already are asked.
   */
  private takeStock({ stocktake, courier }: Armed): void {
    const { tsch, traits, ledger, layout } = this.circumstances;
    if (tsch || (traits.rulesExpire && routeUpdateOf(this.project) !== 'confirmed')) return;
    const node = stocktake.next((waiting) => {
      const [sink] = courier.wayTo(waiting) ?? [];
      if (sink === undefined) return false;
      return (
        traits.tableSize === null ||
        sink === waiting ||
        ledger.tableOf(sink).has(matchFor(layout, waiting, [forControl(layout)]))
      );
    });
    if (node === undefined) return;
    this.run(node, readTable(traits), (rules) => {
      if (rules) ledger.compare(node, rules);
      stocktake.take(node, rules, this.changes.inForce);
    });
  }

  private run<Result>(
    node: NodeId,
    errand: Errand<Result>,
    onEnd: (result: Result | undefined) => void,
  ): void {
    const fail = (): void => {
      onEnd(undefined);
    };
    if (!this.armed) fail();
    else {
      this.waiting.push({
        node,
        fail,
        start: (nowMs) => this.armed?.errands.start(node, errand, nowMs, onEnd),
      });
    }
  }

  private handsOf({ courier, stocktake }: Armed): Hands {
    const { traits, ledger } = this.circumstances;
    /** With no value it only reads. */
    function* talk({ node, target }: ChangeStep, value?: string | null): Errand<string | null> {
      if ('setting' in target) return yield* askSetting(target.setting, value);
      const believed = [...ledger.tableOf(node).keys()];
      // Rules that have expired are still believed in, so a search from there may be long. From 0 it is certain to end.
      const index = traits.tableSize === null ? 0 : Math.max(0, believed.indexOf(target.match));
      const found: Found = yield* value === undefined
        ? findRule(traits, target.match, index)
        : setRule(traits, target.match, value, index);
      return actionsOf(found?.entry);
    }
    return {
      canReach: (node) => courier.wayTo(node) !== null,
      handOver: ({ node, target }, value) => {
        if ('match' in target) stocktake.see(node, target.match, value);
      },
      read: (step, onEnd) => {
        this.run(step.node, talk(step), onEnd);
      },
      write: (step, value, onEnd) => {
        this.run(step.node, talk(step, value), onEnd);
      },
    };
  }

  private takeReply({ src, body }: Packet, nowMs: number): void {
    if (body.type !== 'config') return;
    this.circumstances.ledger.replied(src, body);
    this.armed?.errands.reply(src, body, nowMs);
  }

  private greet(sink: NodeId, gateway: number, nowMs: number): void {
    this.armed?.lines.connect(sink, gateway);
    this.pass(gateway, controllerPacket(sdnWiseOf(this.project).networkId, sink, sink, GREETING), nowMs);
  }

  private pass(gateway: number, packet: Packet, nowMs: number): void {
    const { armed } = this;
    if (!armed) return;
    if (packet.body.type === 'report') armed.stocktake.reported(packet.src);
    const bytes = frameForHost(emitPacket(packet, sdnWiseOf(this.project).headerOrder));
    this.collect(armed, armed.controller.receive(gateway, bytes, nowMs - armed.startMs));
  }

  private collect(armed: Armed, { writes, events, wakeAtMs }: Step): void {
    this.writes.push(...writes);
    this.events.push(...events);
    armed.wakeAtMs = armed.startMs + wakeAtMs;
  }
}
