import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { RouteUpdate } from '../../../shared/model/project';
import type { Config } from '../../wire/sdn-wise/config';
import {
  BROADCAST,
  HEADER_LAYOUTS,
  INITIAL_TTL,
  setWordAt,
  wordAt,
  type HeaderLayout,
} from '../../wire/sdn-wise/header';
import type { OpenPath } from '../../wire/sdn-wise/open-path';
import { emitPacket, PACKET_TYPES, parsePacket, type Body, type Packet } from '../../wire/sdn-wise/packet';
import { requestsFor } from '../../wire/sdn-wise/request';
import { frameForHost, PacketCutter } from '../../wire/sdn-wise/serial';
import { packetEquals } from '../../wire/sdn-wise/window';
import { CsmaMac } from '../csma/mac';
import type { CsmaWorld } from '../csma/world';
import type { Firmware } from '../device';
import type { MeteredNode } from '../measure/history';
import { behindRime } from '../rime';
import type { FlowTable } from '../sdn-wise/flow-table';
import { batteryByteOf, regProxyOf } from '../sdn-wise/self-description';
import { readSetting, writeSetting, type Configurable } from '../sdn-wise/settings';
import { AGEING, type AgeingRules } from './ageing';
import { Discovery } from './discovery';
import type { Ledger } from './ledger';
import { Neighbours, NO_ROUTE_HOPS } from './neighbours';

/** What the firmware writes into the rules of an OpenPath. No way of ageing reads it. */
const RULE_TTL = 254;

/** What all the nodes of a run share. */
export interface Network {
  world: CsmaWorld<Uint8Array>;
  settings: SdnWiseSettings;
  routeUpdate: RouteUpdate;
  ledger: Ledger;
}

export interface NodeWiring {
  /** The serial line of a sink; null on any other node. */
  toHost: ((bytes: Uint8Array) => void) | null;
  onJoined: () => void;
  restart: () => void;
}

/** SDN-WISE over CSMA on one node, from its boot on. It knows what it has received, and nothing else. */
export class CsmaNode implements Firmware, Configurable {
  readonly address: NodeId;
  networkId: number;
  packetTtl = INITIAL_TTL;
  readonly table: FlowTable;
  readonly neighbours: Neighbours;
  readonly discovery: Discovery;
  private readonly layout: HeaderLayout;
  private readonly mac: CsmaMac<Uint8Array>;
  private readonly rules: AgeingRules;
  private readonly serial: PacketCutter;
  private requests = 0;

  constructor(
    private readonly network: Network,
    private readonly device: MeteredNode,
    private readonly wiring: NodeWiring,
  ) {
    const { world, settings, routeUpdate, ledger } = network;
    this.address = device.id;
    this.layout = HEADER_LAYOUTS[settings.headerOrder];
    this.networkId = settings.networkId;
    this.serial = new PacketCutter(settings.headerOrder, 'bare');
    this.rules = new AGEING[routeUpdate](world.clock);
    this.table = this.rules.table;
    this.neighbours = new Neighbours(device.id, wiring.toHost !== null);
    this.mac = new CsmaMac(world, device, {
      payloadOf: (to, packet) => behindRime(this.address, to, packet),
      isControl: (packet) => this.typeOf(packet) !== 'data',
      onMessage: (packet, from, rssi) => {
        this.hear(packet, from, rssi);
      },
      onLost: (packet) => {
        ledger.lose(packet);
      },
    });
    this.discovery = new Discovery(world, this.neighbours, {
      sendBeacon: () => {
        this.sendBeacon();
      },
      sendReport: () => {
        this.sendReport();
      },
      onJoined: wiring.onJoined,
    });
    if (!wiring.toHost) return;
    this.discovery.start();
    this.tellController([regProxyOf(this.address)]);
  }

  stop(): void {
    this.discovery.stop();
    this.rules.stop();
    this.mac.stop();
  }

  reboot(): void {
    this.wiring.restart();
  }

  status(): ReturnType<Firmware['status']> {
    const { route } = this.neighbours;
    return {
      joined: route !== null,
      parent: route?.parent ?? null,
      hops: route?.hops ?? null,
      queued: this.mac.queued,
      rules: this.table.entries.length,
    };
  }

  /** Bytes from the controller. A sink ignores a packet that does not name it as the next hop. */
  readSerial(chunk: Uint8Array): void {
    for (const packet of this.serial.push(chunk)) {
      if (wordAt(packet, this.layout.nextHop) !== this.address) continue;
      const type = this.typeOf(packet) ?? 'unknown';
      // A reading that the controller sends on is no control message.
      if (type !== 'data') this.network.world.originate(type);
      if (packet[this.layout.net] === this.networkId) this.handle(packet);
    }
  }

  emit(dst: NodeId, body: Body, nextHop = dst): Uint8Array {
    const packet = { net: this.networkId, dst, src: this.address, ttl: this.packetTtl, nextHop, body };
    return emitPacket(packet, this.network.settings.headerOrder);
  }

  /** A packet from a neighbour, the host or the node's own application. */
  handle(packet: Uint8Array): void {
    if (wordAt(packet, this.layout.dst) !== this.address) this.forward(packet);
    else if (this.typeOf(packet) === 'data') {
      this.network.ledger.deliver(packet);
      this.wiring.toHost?.(frameForHost(packet));
    } else {
      const parsed = this.parse(packet);
      if (parsed?.body.type === 'response') this.rules.install(parsed.body.entry);
      else if (parsed?.body.type === 'openpath') this.openPath(parsed.body, packet);
      else if (parsed?.body.type === 'config') this.configure(parsed.body, parsed.src, packet);
    }
  }

  private typeOf(packet: Uint8Array): (typeof PACKET_TYPES)[number] | undefined {
    return PACKET_TYPES[packet[this.layout.type] ?? -1];
  }

  private parse(packet: Uint8Array): Packet | null {
    const parsed = parsePacket(packet, { headerOrder: this.network.settings.headerOrder, tsch: false });
    return parsed.ok ? parsed.value : null;
  }

  /** The bytes are still the sender's, so they are copied before they can change. */
  private hear(packet: Uint8Array, from: NodeId, rssi: number): void {
    const type = this.typeOf(packet);
    if (packet[this.layout.net] !== this.networkId) this.network.ledger.lose(packet);
    else if (type === 'beacon') {
      const parsed = this.parse(packet);
      if (parsed?.body.type === 'beacon') {
        this.discovery.onBeacon(from, parsed.body.hops, parsed.nextHop, rssi);
      }
    } else if (type === 'report' || type === 'request') {
      this.discovery.onUpwardPacket(from);
      this.passUp(packet.slice());
    } else this.handle(packet.slice());
  }

  private forward(packet: Uint8Array): void {
    const verdict = packet[this.layout.ttl] === 0 ? null : this.table.process(packet);
    if (verdict?.type === 'forward') this.sendTo(verdict.nextHop, packet);
    else if (verdict?.type === 'broadcast') this.sendTo(BROADCAST, packet);
    else if (verdict?.type === 'ask' && this.neighbours.route) {
      this.tellController(requestsFor(this.requests++ & 0xff, packet));
    } else this.network.ledger.lose(packet);
  }

  private sendTo(nextHop: NodeId, packet: Uint8Array): void {
    const ttl = packet[this.layout.ttl] ?? 0;
    if (ttl === 0) {
      this.network.ledger.lose(packet);
      return;
    }
    packet[this.layout.ttl] = ttl - 1;
    setWordAt(packet, this.layout.nextHop, nextHop);
    if (nextHop === BROADCAST) this.network.ledger.noteBroadcast(packet);
    this.mac.send(nextHop === BROADCAST ? null : nextHop, packet);
  }

  private passUp(packet: Uint8Array): void {
    const parent = this.neighbours.route?.parent ?? null;
    if (this.wiring.toHost) this.wiring.toHost(frameForHost(packet));
    else if (parent === null) this.network.ledger.lose(packet);
    else this.sendTo(parent, packet);
  }

  /** One message, in one packet or more. */
  private tellController(parts: readonly Body[]): void {
    const { route } = this.neighbours;
    if (!route || !parts[0]) return;
    this.network.world.originate(parts[0].type);
    for (const part of parts) this.passUp(this.emit(route.sink, part));
  }

  private sendBeacon(): void {
    const { hops, sink } = this.neighbours.route ?? { hops: NO_ROUTE_HOPS, sink: BROADCAST };
    const battery = batteryByteOf(this.device);
    this.network.world.originate('beacon');
    this.mac.send(null, this.emit(BROADCAST, { type: 'beacon', hops, battery }, sink));
  }

  private sendReport(): void {
    const hops = this.neighbours.route?.hops ?? NO_ROUTE_HOPS;
    const neighbours = this.neighbours.forReport();
    this.tellController([{ type: 'report', hops, battery: batteryByteOf(this.device), neighbours }]);
  }

  private openPath({ windows, path }: OpenPath, packet: Uint8Array): void {
    const position = path.indexOf(this.address);
    if (position < 0) return;
    const next = path[position + 1];
    for (const [dst, nextHop] of [
      [path[0], path[position - 1]],
      [path.at(-1), next],
    ]) {
      if (dst === undefined || dst === this.address || nextHop === undefined) continue;
      this.rules.install({
        windows: [packetEquals(this.layout.dst, 2, dst), ...windows],
        actions: [{ type: 'forward', nextHop }],
        ttl: RULE_TTL,
        counter: 0,
      });
    }
    if (next === undefined) return;
    setWordAt(packet, this.layout.dst, next);
    this.sendTo(next, packet);
  }

  /** A reply looks like a read. A sink tells them apart by the source, which in a read is the sink itself. */
  private configure(config: Config, src: NodeId, packet: Uint8Array): void {
    if (config.write) writeSetting(this, config);
    else if (this.wiring.toHost && src !== this.address) this.passUp(packet);
    else {
      const reply = readSetting(this, config);
      if (!reply) return;
      this.network.world.originate('config');
      if (this.wiring.toHost) this.passUp(this.emit(src, reply));
      else this.forward(this.emit(src, reply));
    }
  }
}
