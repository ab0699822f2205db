import { InputError } from '../../../shared/input-error';
import type { Change, ChangeRequest, Rehearsal } from '../../../shared/model/change';
import type { Connection, ControlStatus, Firmware, NodeReading } from '../../../shared/model/control';
import { nodeLabeller, sdnWiseOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Plan } from '../../../shared/model/plan';
import type { HeaderOrder, Project } from '../../../shared/model/project';
import { capitalised } from '../../../shared/units';
import { ChangeRunner } from '../../control/changes/change-runner';
import { TRAITS, type Traits } from '../../control/sdn-wise/firmware';
import { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { draftChange } from '../../control/sdn-wise/live/draft-change';
import { firmwareOf, inDbm, TWIN_DPID } from '../../control/sdn-wise/live/sink-dialect';
import type { History } from '../../storage/history';
import type { Packet } from '../../wire/sdn-wise/packet';
import { describeFailure, reportFailure } from '../failure';
import { partsOf } from '../stacks';
import { Gateway } from './gateway';
import { liveFindings } from './live-findings';
import { liveNodes, liveRoutes } from './live-status';
import { rehearsalWarnings } from './rehearsal-warnings';
import { reportedProject, twinProject } from './reported-project';

export interface LiveSetup {
  project: Project;
  plan: Plan;
  connection: Connection;
  /** It is closed with the connection. */
  history: History;
  /** Runs elsewhere, since the gateways must not wait for it. */
  rehearse: (observed: Project, inForce: Change[], change: Change) => Promise<Rehearsal>;
  onStatus: (status: ControlStatus) => void;
}

const TICK_MS = 250;
const THINNING_PERIOD_MS = 3_600_000;
/** By then every working node has reported twice. */
const SETTLED_MS = 60_000;
const SHOWN = { log: 100, changes: 100 };

/** A controller on real gateways, in real time. */
export class LiveControl {
  private readonly gateways: Gateway[];
  private readonly changes: ChangeRunner;
  /** Null until a sink's first packet has shown the header order. */
  private plane: ControlPlane | null = null;
  private project: Project;
  private firmware: Firmware | null = null;
  /** The plane's controllers hold this very object, so a better guess at the firmware reaches them. */
  private readonly traits: Traits = { ...TRAITS.contiki };
  private lastNetworkId: number | null = null;
  private twinGreeted = false;
  private armed = false;
  private readonly received: Record<string, number> = {};
  private readonly log: ControlStatus['log'] = [];
  /** The wall clock may be set while timers run, so it is read only once. */
  private readonly originMs = Date.now() - performance.now();
  private firstPacketMs = Infinity;
  private thinnedMs = 0;
  private storeFailure: string | null = null;
  private toldStatus = '';
  private alarm: NodeJS.Timeout | undefined;
  private ticker: NodeJS.Timeout | undefined;
  private closed = false;

  private constructor(private readonly setup: LiveSetup) {
    this.project = setup.project;
    this.changes = new ChangeRunner(setup.history.changes());
    this.discardProposals();
    this.gateways = setup.connection.gateways.map(
      (endpoint, index) =>
        new Gateway(endpoint, setup.plan.slotframe > 0, {
          packets: (packets) => {
            this.step(() => {
              for (const packet of packets) this.take(index, packet);
            });
          },
          changed: () => {
            this.step();
          },
        }),
    );
  }

  /** Rejects with an InputError, leaving nothing open, if a gateway cannot be opened. */
  static async start(setup: LiveSetup): Promise<LiveControl> {
    let control: LiveControl | undefined;
    try {
      partsOf(setup.project);
      setup.history.claim();
      control = new LiveControl(setup);
      for (const { link } of control.gateways) await link.open();
    } catch (error) {
      await control?.close();
      setup.history.close();
      throw error;
    }
    control.ticker = setInterval(control.tick.bind(control), TICK_MS);
    return control;
  }

  get status(): ControlStatus {
    const { plane, project, firmware, nodes, nowMs } = this;
    const sinks = new Map([...(plane?.gateways ?? [])].map(([sink, gateway]) => [gateway, sink]));
    const findings = plane
      ? liveFindings(project, plane, {
          nodes,
          changes: this.changes.all,
          settled: nowMs - this.firstPacketMs > SETTLED_MS,
          nowMs,
        })
      : [];
    if (this.storeFailure !== null) {
      const advice = 'Nothing is sent that cannot be recorded first. Make room on the disk, then arm again.';
      findings.unshift({
        rule: 'history-failed',
        severity: 'error',
        message: 'The history cannot be written.',
        evidence: this.storeFailure,
        advice,
        nodes: [],
        flows: [],
      });
    }
    return {
      armed: this.armed,
      gateways: this.gateways.map((gateway, index) => gateway.status(sinks.get(index) ?? null)),
      firmware: firmware && {
        name: firmware,
        detected: !this.setup.connection.firmware,
        tableSize: this.traits.tableSize,
      },
      ...{
        nodes,
        links: plane?.circumstances.network.links ?? [],
        routes: plane ? liveRoutes(project, plane) : [],
      },
      ...{ received: { ...this.received }, findings, log: [...this.log] },
      changes: structuredClone(this.changes.all.slice(-SHOWN.changes).reverse()),
      historyPath: this.setup.history.path,
    };
  }

  get reportedProject(): Project {
    return this.plane
      ? reportedProject(this.project, this.plane)
      : { ...this.project, links: [], events: [] };
  }

  /** Whether a change is being applied or undone. Unarmed, it only waits. */
  get busy(): boolean {
    return this.armed && this.changes.underWay !== undefined;
  }

  /** Whether every node of the project reports, and is linked to the rest. */
  get allReport(): boolean {
    const { nodes } = this;
    const linked = this.plane?.circumstances.network.linked ?? new Set();
    return nodes.every(
      ({ id, state, inProject }) =>
        !inProject || (state === 'reporting' && (linked.has(id) || nodes.length === 1)),
    );
  }

  change(id: number): Change {
    return this.changes.find(id);
  }

  setArmed(armed: boolean): void {
    if (armed === this.armed) return;
    this.armed = armed;
    this.note(
      armed ? 'Armed: the controller now writes to the network.' : 'Disarmed: nothing is written any more.',
    );
    this.step(() => this.plane?.[armed ? 'arm' : 'disarm'](this.nowMs));
  }

  async readNode(node: NodeId): Promise<NodeReading> {
    const plane = this.armedPlane();
    const name = capitalised(nodeLabeller(this.project)(node));
    if (!plane.circumstances.network.hasHeard(node)) throw new InputError(`${name} has not reported.`);
    const reading = await new Promise<NodeReading | undefined>((resolve) => {
      plane.read(node, resolve);
      this.step();
    });
    if (!reading) throw new InputError(`${name} did not answer.`);
    return reading;
  }

  /** Resolves once the change has been rehearsed. */
  async propose(request: ChangeRequest): Promise<Change> {
    const { plane, changes } = this;
    if (!plane) throw new InputError('No node has reported yet.');
    const draft = draftChange(plane.circumstances, request);
    const change = changes.propose(this.setup.history.newChangeId(), request, draft, this.nowMs);
    this.step();
    const reporting = new Set(this.nodes.flatMap(({ id, state }) => (state === 'reporting' ? [id] : [])));
    const inForce = changes.inForce.filter(({ steps }) => steps.every(({ node }) => reporting.has(node)));
    try {
      const rehearsal = await this.setup.rehearse(
        twinProject(this.reportedProject, reporting),
        inForce,
        change,
      );
      changes.rehearsed(
        change,
        rehearsal,
        rehearsalWarnings(rehearsal, plane.circumstances.label),
        this.nowMs,
      );
    } catch (error) {
      if (change.state === 'proposed') {
        changes.discard(change.id, this.nowMs, `The rehearsal failed: ${describeFailure(error)}`);
      }
      throw error;
    } finally {
      this.step();
    }
    return structuredClone(change);
  }

  apply(id: number): void {
    const { circumstances } = this.armedPlane();
    // A link that it needs may have gone since the rehearsal.
    draftChange(circumstances, this.changes.find(id).request);
    this.changes.apply(id, this.nowMs);
    this.step();
  }

  /** A paused change can be turned round unarmed, so that arming does not finish it first. */
  undo(id: number): void {
    if (this.changes.find(id).state !== 'applying') this.armedPlane();
    this.changes.undo(id, this.nowMs);
    this.step();
  }

  discard(id: number): void {
    this.changes.discard(id, this.nowMs);
    this.step();
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.setArmed(false);
    this.discardProposals();
    this.store(true);
    this.closed = true;
    clearTimeout(this.alarm);
    clearInterval(this.ticker);
    this.setup.history.close();
    await Promise.all(this.gateways.map(({ link }) => link.close()));
  }

  private get nowMs(): number {
    return this.originMs + performance.now();
  }

  private get nodes(): ControlStatus['nodes'] {
    return liveNodes(this.project, this.plane, this.changes.inForce, this.nowMs);
  }

  /** A rehearsal holds for the network as one connection saw it. A crash leaves some behind. */
  private discardProposals(): void {
    for (const { id, state } of this.changes.all) {
      if (state === 'proposed' || state === 'rehearsed') {
        this.changes.discard(id, this.nowMs, 'Discarded, as the connection ended.');
      }
    }
  }

  private armedPlane(): ControlPlane {
    if (!this.armed) throw new InputError('The connection only observes. Arm it first.');
    if (!this.plane) throw new InputError('No node has reported yet.');
    return this.plane;
  }

  private take(index: number, packet: Packet): void {
    const gateway = this.gateways[index];
    const dialect = gateway?.stream.dialect;
    if (!gateway || !dialect) return;
    this.twinGreeted ||= packet.body.type === 'regproxy' && packet.body.dpid === TWIN_DPID;
    this.firmware =
      this.setup.connection.firmware ?? firmwareOf(dialect, this.twinGreeted, this.setup.plan.slotframe > 0);
    Object.assign(this.traits, TRAITS[this.firmware]);
    // One damaged packet must not decide which network this is.
    const believed = packet.net === sdnWiseOf(this.project).networkId || packet.net === this.lastNetworkId;
    this.lastNetworkId = packet.net;
    const plane = (this.plane ??= believed ? this.createPlane(dialect.headerOrder, packet.net) : null);
    if (!plane) return;
    const { headerOrder, networkId } = sdnWiseOf(this.project);
    const same = dialect.headerOrder === headerOrder && packet.net === networkId;
    gateway.judge(same);
    if (!same) return;
    this.received[packet.body.type] = (this.received[packet.body.type] ?? 0) + 1;
    plane.take(index, inDbm(packet, this.firmware), this.nowMs);
  }

  private createPlane(headerOrder: HeaderOrder, networkId: number): ControlPlane {
    const planned = sdnWiseOf(this.project);
    if (planned.headerOrder !== headerOrder || planned.networkId !== networkId) {
      this.note(
        `The sink has network id ${networkId} and the header order "${headerOrder}", unlike the project. Its own are used.`,
      );
    }
    this.project = { ...this.project, sdnWise: { ...this.project.sdnWise, headerOrder, networkId } };
    this.firstPacketMs = this.nowMs;
    const plane = new ControlPlane(
      this.project,
      this.setup.plan,
      partsOf(this.project).controller,
      this.traits,
      this.changes,
    );
    if (this.armed) plane.arm(this.nowMs);
    return plane;
  }

  /** The one place where bytes go out: only while armed, and only after the changes behind them are on the disk. */
  private step(first?: () => void): void {
    if (this.closed) return;
    try {
      first?.();
      if (this.plane) this.plane.online = this.gateways.some(({ usable }) => usable);
      const { writes = [], events = [], wakeAtMs = Infinity } = this.plane?.wake(this.nowMs) ?? {};
      for (const { message } of events) this.note(message);
      if (this.store(false) && this.armed) {
        for (const { gateway, bytes } of writes) this.gateways[gateway]?.write(bytes);
      }
      clearTimeout(this.alarm);
      if (wakeAtMs < Infinity) {
        this.alarm = setTimeout(this.step.bind(this), Math.ceil(wakeAtMs - this.nowMs));
      }
    } catch (error) {
      this.standDown(reportFailure(error));
    }
  }

  private store(measurementsToo: boolean): boolean {
    const altered = this.changes.altered;
    const measurements = (measurementsToo && this.plane?.roll.measurements.splice(0)) || [];
    if (altered.length + measurements.length === 0) return true;
    try {
      this.setup.history.store(altered, measurements);
      this.changes.markStored();
      this.storeFailure = null;
      return true;
    } catch (error) {
      this.storeFailure = describeFailure(error);
      // Lost measurements are no reason to leave the network without its controller.
      if (altered.length > 0) this.standDown(this.storeFailure);
      return false;
    }
  }

  private standDown(reason: string): void {
    if (!this.armed) return;
    this.armed = false;
    this.plane?.disarm(this.nowMs);
    this.note(`Disarmed. ${reason}`);
  }

  private tick(): void {
    this.store(true);
    if (this.nowMs - this.thinnedMs > THINNING_PERIOD_MS) {
      this.thinnedMs = this.nowMs;
      try {
        this.setup.history.thin(this.nowMs);
      } catch (error) {
        this.storeFailure = describeFailure(error);
      }
    }
    const { status } = this;
    const text = JSON.stringify(status);
    if (text !== this.toldStatus) this.setup.onStatus(status);
    this.toldStatus = text;
  }

  private note(message: string): void {
    if (this.log.push({ atMs: Math.round(this.nowMs), message }) > SHOWN.log) this.log.shift();
  }
}
