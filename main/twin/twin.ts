import { grouped } from '../../shared/grouped';
import { InputError } from '../../shared/input-error';
import { incidentOf, nodesOfIncident, type Incident } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import type { Project } from '../../shared/model/project';
import { inDrainOrder, type SimulationReport } from '../../shared/model/simulation';
import type { Device, Firmware } from './device';
import { describeIncident } from './incidents';
import { sumTallies, totalsOf, type FlowMeter } from './measure/flow-meter';
import { History } from './measure/history';
import type { World } from './world';

export type GatewayListener = (gateway: NodeId, bytes: Uint8Array) => void;

/** What a twin can say by itself, knowing nothing of plans or controllers. */
export type Measurements = Omit<SimulationReport, 'seed' | 'convergedS' | 'serviceS' | 'findings'>;

type Controls = Pick<
  Device<Firmware>,
  'id' | 'mains' | 'meter' | 'controlFrames' | 'setFailed' | 'setBattery' | 'report'
>;

/** A simulated network. A controller meets it only as bytes at its gateways. */
export class Twin {
  readonly history: History;
  private readonly unread: [gateway: NodeId, bytes: Uint8Array][] = [];

  constructor(
    readonly world: World,
    project: Project,
    private readonly devices: ReadonlyMap<NodeId, Controls>,
    private readonly flows: readonly FlowMeter[],
    private readonly toGateway: GatewayListener,
  ) {
    this.history = new History(world.clock, flows, [...devices.values()]);
    // One clock event for each instant keeps simultaneous incidents in the order of the file.
    for (const [atS, events] of grouped(project.events ?? [], (event) => event.atS)) {
      const incidents = events.flatMap((event) => incidentOf(event) ?? []);
      if (incidents.length === 0) continue;
      world.clock.at(atS * 1000, () => {
        for (const incident of incidents) this.apply(incident);
      });
    }
  }

  /** Bytes for a gateway. They arrive in order, a millisecond later. */
  write(gateway: NodeId, bytes: Uint8Array): void {
    const { clock } = this.world;
    if (this.unread.push([gateway, bytes]) > 1) return;
    clock.at(clock.nowMs + 1, () => {
      for (const chunk of this.unread.splice(0)) this.toGateway(...chunk);
    });
  }

  apply(incident: Incident): void {
    const { medium, label } = this.world;
    const nodes = nodesOfIncident(incident).map(([, id]) => id);
    const stranger = nodes.find((id) => !this.devices.has(id));
    if (stranger !== undefined) throw new InputError(`there is no node ${stranger} in this run`);
    const kind = incident.type === 'recover' ? 'recovery' : 'incident';
    this.world.record({ kind, message: describeIncident(incident, label), nodes, flows: [] });
    if (incident.type === 'jam') medium.jam(incident);
    else if (incident.type === 'link') medium.setLink(incident);
    else if (incident.type === 'move') medium.move(incident.node, incident.x, incident.y);
    else if (incident.type === 'battery') this.devices.get(incident.node)?.setBattery(incident.battery);
    else this.devices.get(incident.node)?.setFailed(incident.type === 'fail');
  }

  measure(): Measurements {
    const { clock, air, originated, timeline } = this.world;
    const nodes = [...this.devices.values()].map((device) => device.report());
    const [first] = inDrainOrder(nodes);
    return {
      durationS: clock.nowMs / 1000,
      ...totalsOf(sumTallies(this.flows.map((flow) => flow.total()))),
      lifetimeDays: first?.lifetimeDays ?? null,
      firstToDrain: first?.id ?? null,
      flows: this.flows.map((flow) => flow.report(clock.nowMs)),
      nodes,
      control: { ...originated },
      radio: { transmissions: air.transmissions, collisions: air.collisions },
      timeline: [...timeline],
    };
  }
}
