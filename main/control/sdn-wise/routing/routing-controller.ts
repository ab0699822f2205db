import {
  flowsOf,
  nodeLabeller,
  routeLabeller,
  routeUpdateOf,
  sdnWiseOf,
  type Flow,
} from '../../../../shared/model/defaults';
import type { NodeId } from '../../../../shared/model/fields';
import { linksOf } from '../../../../shared/model/links';
import type { Plan } from '../../../../shared/model/plan';
import type { Project } from '../../../../shared/model/project';
import { capitalised, counted } from '../../../../shared/units';
import { buildTopology } from '../../../planning/topology';
import type { Report } from '../../../wire/sdn-wise/discovery';
import type { Packet } from '../../../wire/sdn-wise/packet';
import type { ControlEvent, Controller, Step } from '../../controller';
import { TRAITS } from '../firmware';
import { SinkLines } from '../sink-lines';
import { Confirmer } from './confirmer';
import { Courier } from '../courier';
import { PathOpener } from './path-opener';
import { pathAlong, ReportedNetwork, type Guidance } from '../reported-network';
import { RequestParts } from '../request-parts';
import type { RouteKeeper } from './route-keeper';

/** A network with a node that never reports counts as formed after this long. */
const PATIENCE_MS = 60_000;
/** Taken off a packet's time to live each time that it passes through here, so that it cannot do so for ever. */
const TTL_PER_PASS = 10;
const NO_ROUTES: NodeId[][] = [];

/** Routes SDN-WISE over CSMA on request, and keeps the routes up in the way that the project chooses. */
export class RoutingController implements Controller {
  convergedMs: number | null = null;
  serviceMs: number | null = null;
  private readonly lines: SinkLines;
  private readonly network: ReportedNetwork;
  private readonly courier: Courier;
  private readonly keeper: RouteKeeper;
  private readonly parts = new RequestParts();
  private readonly events: ControlEvent[] = [];
  private readonly flows: Flow[];
  private readonly unreported: Set<NodeId>;
  private readonly label: (id: NodeId) => string;
  private readonly routeLabel: (path: readonly NodeId[]) => string;
  /** The flows that have had a route, so that a first one is not told as a change. */
  private readonly routed = new Set<string>();
  private shownVersion = 0;

  constructor(
    project: Project,
    public plan: Plan,
    private readonly guidance: Guidance = {
      traits: TRAITS.twin,
      routes: () => NO_ROUTES,
      takeSightings: () => [],
    },
  ) {
    const settings = sdnWiseOf(project);
    const way = routeUpdateOf(project);
    this.lines = new SinkLines(settings, false);
    this.network = new ReportedNetwork(project);
    this.courier = new Courier(settings, this.lines, this.network);
    this.keeper =
      way === 'confirmed'
        ? new Confirmer(this.network, this.courier, guidance.traits)
        : new PathOpener(this.network, this.courier, way === 'controller');
    this.flows = flowsOf(project);
    const { vertices } = buildTopology(project, linksOf(project));
    this.unreported = new Set(vertices.filter(({ depth }) => depth !== null).map(({ id }) => id));
    this.label = nodeLabeller(project);
    this.routeLabel = routeLabeller(project);
  }

  receive(gateway: number, bytes: Uint8Array, nowMs: number): Step {
    this.network.fix(this.guidance.routes());
    for (const sighting of this.guidance.takeSightings()) this.keeper.adopt(sighting, nowMs);
    for (const packet of this.lines.read(gateway, bytes)) {
      const { src, body } = packet;
      if (body.type === 'report') this.takeReport(src, body, nowMs);
      else if (body.type === 'config') this.keeper.reply(src, body, nowMs);
      else if (body.type === 'request') {
        const whole = this.parts.take(src, body, nowMs);
        const unmatched = whole && this.lines.parse(whole);
        if (unmatched) this.takeUnmatched(src, unmatched, nowMs);
      }
    }
    return this.wake(nowMs);
  }

  wake(nowMs: number): Step {
    const dueMs = this.keeper.work(nowMs);
    this.courier.flush(nowMs);
    this.showRoutes();
    return {
      writes: this.lines.takeWrites(),
      events: this.events.splice(0),
      wakeAtMs: Math.min(dueMs, this.courier.dueMs),
    };
  }

  private takeReport(reporter: NodeId, report: Report, nowMs: number): void {
    for (const neighbour of this.network.learn(reporter, report)) {
      const inUse = [...this.keeper.rules.values()].some(
        (hops) => hops.get(reporter) === neighbour || hops.get(neighbour) === reporter,
      );
      const message = capitalised(`${this.label(reporter)} no longer hears ${this.label(neighbour)}.`);
      if (inUse) this.events.push({ kind: 'link', message, nodes: [reporter, neighbour], flows: [] });
    }
    this.unreported.delete(reporter);
    if (this.unreported.size === 0) this.convergedMs ??= nowMs;
    if (this.serviceMs !== null || (this.convergedMs === null && nowMs < PATIENCE_MS)) return;
    this.serviceMs = nowMs;
    const message = `The controller has heard from ${counted(this.network.reporters, 'node')}.`;
    this.events.push({ kind: 'service', message, nodes: [], flows: [] });
  }

  private takeUnmatched(node: NodeId, packet: Packet, nowMs: number): void {
    const { src, dst, ttl, body } = packet;
    const toSink = this.lines.sinks.includes(dst);
    // A reply travels by rules too. It has arrived all the same.
    if (body.type === 'config' && toSink && src !== dst) this.keeper.reply(src, body, nowMs);
    else if (body.type === 'data') {
      if (ttl > TTL_PER_PASS) this.keeper.request(node, { ...packet, ttl: ttl - TTL_PER_PASS }, nowMs);
    } else {
      // A table was dropped under one of our own packets. An OpenPath has nobody else to repeat it.
      this.courier.distrust(dst);
      if (body.type === 'openpath') this.courier.send(dst, body, nowMs, body.path.length - 1);
    }
  }

  /** Puts the routes that the rules make into the plan. A flow whose rules lead nowhere keeps its last. */
  private showRoutes(): void {
    if (this.shownVersion === this.keeper.version) return;
    this.shownVersion = this.keeper.version;
    const flows = this.plan.flows.map((planned, index) => {
      const path = this.routeOf(this.flows[index], planned.path);
      if (!path) return planned;
      const { id } = planned;
      const first = !this.routed.has(id);
      this.routed.add(id);
      if (path.join() === planned.path.join()) return planned;
      const message = `Flow ${id} now goes ${this.routeLabel(path)}.`;
      if (!first) this.events.push({ kind: 'replan', message, nodes: path, flows: [id] });
      return { ...planned, admitted: true, reason: null, path };
    });
    if (flows.some((flow, i) => flow !== this.plan.flows[i])) this.plan = { ...this.plan, flows };
  }

  private routeOf(flow: Flow | undefined, former: readonly NodeId[]): NodeId[] | undefined {
    const endsOf = (named: NodeId | null | undefined, was: NodeId | undefined): NodeId[] =>
      typeof named === 'number' ? [named] : [...(was === undefined ? [] : [was]), ...this.lines.sinks];
    for (const to of endsOf(flow?.to, former.at(-1))) {
      for (const from of endsOf(flow?.from, former[0])) {
        const path = pathAlong(this.keeper.rules.get(to) ?? new Map<NodeId, NodeId>(), from);
        if (path.length > 1 && path.at(-1) === to) return path;
      }
    }
    return undefined;
  }
}
