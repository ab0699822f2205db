import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import {
  CONFIG_IDS,
  parseStartService,
  REMOVAL_PART,
  sliceReceiptConfig,
  type Config,
} from '../../wire/sdn-wise/config';
import { PERMANENT_TTL } from '../../wire/sdn-wise/flow-entry';
import {
  BROADCAST,
  HEADER_LAYOUTS,
  INITIAL_TTL,
  setWordAt,
  wordAt,
  type HeaderLayout,
} from '../../wire/sdn-wise/header';
import type { OpenPathTsch } from '../../wire/sdn-wise/open-path';
import {
  DATA_TYPE,
  emitPacket,
  PACKET_TYPES,
  parsePacket,
  type Body,
  type Packet,
} from '../../wire/sdn-wise/packet';
import { requestsFor } from '../../wire/sdn-wise/request';
import { frameForHost, PacketCutter } from '../../wire/sdn-wise/serial';
import { labelOf, layoutOf } from '../../wire/sdn-wise/slice';
import { packetEquals, type Window } from '../../wire/sdn-wise/window';
import type { Device, Firmware } from '../device';
import type { Message } from '../tsch/frame';
import { TschMac } from '../tsch/mac';
import type { SharedItem } from '../tsch/shared-queue';
import type { TschWorld } from '../tsch/world';
import { Discovery } from './discovery';
import { FlowTable } from './flow-table';
import { Forwarder, type ForwarderParts } from './forwarder';
import { Neighbours } from './neighbours';
import { batteryByteOf, regProxyOf } from './self-description';
import { readSetting, writeSetting, type Configurable } from './settings';
import { SliceTable } from './slice-table';
import { Watchdog } from './watchdog';

export interface NodeWiring {
  /** The serial line of a sink; null on any other node. */
  toHost: ((bytes: Uint8Array) => void) | null;
  /** Tells the node's applications that their means of sending have changed. */
  onChange: () => void;
}

/** SDN-WISE over TSCH on one node. It knows what it has received, and nothing else. */
export class SdnWiseNode implements Firmware, Configurable, ForwarderParts {
  readonly address: NodeId;
  readonly layout: HeaderLayout;
  networkId: number;
  packetTtl = INITIAL_TTL;
  readonly mac: TschMac;
  readonly table = new FlowTable();
  readonly neighbours: Neighbours;
  readonly slices: SliceTable;
  readonly discovery: Discovery;
  readonly forwarder: Forwarder;
  private readonly watchdog: Watchdog;
  private readonly serial: PacketCutter;
  private readonly beacon: SharedItem = { message: null, nextHop: null };
  private requests = 0;

  constructor(
    private readonly world: TschWorld,
    private readonly device: Device<SdnWiseNode>,
    private readonly settings: SdnWiseSettings,
    private readonly wiring: NodeWiring,
  ) {
    this.address = device.id;
    this.layout = HEADER_LAYOUTS[settings.headerOrder];
    this.networkId = settings.networkId;
    this.serial = new PacketCutter(settings.headerOrder, 'bare');
    this.neighbours = new Neighbours(device.id, wiring.toHost !== null);
    this.mac = new TschMac(world, device, {
      onJoined: () => {
        device.noteJoined();
      },
      onService: (announcement) => {
        device.noteService();
        this.discovery.onService(announcement);
        wiring.onChange();
      },
      onDesync: () => {
        if (!wiring.toHost) this.reboot();
      },
      onHeard: (from, rssi) => {
        this.noteContact(from, rssi);
      },
      onAttempt: (peer, answered, lane) => {
        if (lane) this.watchdog.onCell(lane, answered);
        else this.discovery.onSharedAttempt(peer, answered);
        if (answered) this.noteContact(peer);
      },
      onGaveUp: (peer) => {
        if (!this.watchdog.onGaveUp(peer)) this.discovery.onGaveUp(peer);
      },
      hops: () => this.neighbours.route?.hops ?? null,
      // The sender keeps its own copy, for the case that this node refuses the packet.
      onMessage: ({ bytes, ticket }, from) => this.handle({ bytes: bytes.slice(), ticket }, from),
    });
    this.slices = new SliceTable(this.address, this.layout, settings.queueLimit, this.table, this.mac);
    this.forwarder = new Forwarder(world, this, settings.failover);
    this.discovery = new Discovery(world, this.mac, this.neighbours, {
      sendBeacon: () => {
        this.sendBeacon();
      },
      sendReport: () => {
        this.sendReport();
      },
      onRoute: () => {
        const { parent, route } = this.neighbours;
        if (route && parent !== null) this.addRoute(route.sink, parent);
        wiring.onChange();
      },
    });
    this.watchdog = new Watchdog(world.clock, this.mac, this.neighbours, {
      onLost: (again) => {
        if (again) this.mac.beaconSoon();
        this.discovery.onLost();
      },
      onDeaf: (lane) => {
        const stuck = lane.next();
        if (stuck) this.ask(stuck.bytes);
      },
    });
    if (wiring.toHost) this.startAsSink();
  }

  stop(): void {
    this.discovery.stop();
    this.slices.clear();
    this.mac.stop();
    this.wiring.onChange();
  }

  reboot(): void {
    // Not in the middle of a slot that this node is taking part in.
    this.world.clock.at(this.world.clock.nowMs, () => {
      if (this.device.firmware === this) this.device.restart();
    });
  }

  status(): ReturnType<Firmware['status']> {
    const { parent, route } = this.neighbours;
    const queued = this.mac.queued + this.slices.queued;
    return {
      joined: this.mac.joined,
      parent,
      hops: route?.hops ?? null,
      queued,
      rules: this.table.entries.length,
    };
  }

  /** Bytes from the controller. A sink ignores a packet that does not name it as the next hop. */
  readSerial(chunk: Uint8Array): void {
    for (const bytes of this.serial.push(chunk)) {
      if (wordAt(bytes, this.layout.nextHop) !== this.address) continue;
      this.world.originate(PACKET_TYPES[bytes[this.layout.type] ?? 0] ?? 'unknown');
      this.handle({ bytes, ticket: null }, null);
    }
  }

  emit(dst: NodeId, body: Body, nextHop = dst): Uint8Array {
    const packet = { net: this.networkId, dst, src: this.address, ttl: this.packetTtl, nextHop, body };
    return emitPacket(packet, this.settings.headerOrder);
  }

  ask(packet: Uint8Array): void {
    for (const request of requestsFor(this.requests++ & 0xff, packet)) this.tellController(request);
  }

  private noteContact(neighbour: NodeId, rssi?: number): void {
    this.discovery.onHeard(neighbour, rssi);
    this.watchdog.onContact(neighbour);
  }

  private startAsSink(): void {
    this.mac.join();
    this.discovery.start();
    this.tellController(regProxyOf(this.address));
  }

  private sendBeacon(): void {
    const { route } = this.neighbours;
    if (!route) return;
    const bytes = this.emit(
      BROADCAST,
      { type: 'beacon', hops: route.hops, battery: batteryByteOf(this.device) },
      route.sink,
    );
    this.beacon.message = { bytes, ticket: null };
    this.world.originate('beacon');
    this.mac.sendShared(this.beacon);
  }

  private sendReport(): void {
    const hops = this.neighbours.route?.hops ?? 0;
    this.tellController({
      type: 'report',
      hops,
      battery: batteryByteOf(this.device),
      neighbours: this.neighbours.forReport(),
    });
  }

  private tellController(body: Body): void {
    const { route } = this.neighbours;
    if (!route) return;
    this.world.originate(body.type);
    this.passUp({ bytes: this.emit(route.sink, body), ticket: null });
  }

  private passUp(message: Message): void {
    if (this.wiring.toHost) this.wiring.toHost(frameForHost(message.bytes));
    else this.forwarder.sendUp(message);
  }

  private addRoute(dst: NodeId, nextHop: NodeId): void {
    // Not for Data: a flow whose slice is gone would flood the shared slots.
    const windows: Window[] = [
      packetEquals(this.layout.dst, 2, dst),
      { ...packetEquals(this.layout.type, 1, DATA_TYPE), comparison: '!=' },
    ];
    this.table.install(
      { windows, actions: [{ type: 'forward', nextHop }], ttl: PERMANENT_TTL, counter: 0 },
      'last',
    );
  }

  /** `from` is null for a packet from the serial line. Returns false to refuse the packet. */
  private handle(message: Message, from: NodeId | null): boolean {
    const { bytes, ticket } = message;
    const type = PACKET_TYPES[bytes[this.layout.type] ?? -1];
    const dst = wordAt(bytes, this.layout.dst);
    if (bytes[this.layout.net] !== this.networkId) {
      ticket?.meter.lose();
      return true;
    }
    const isReply = type === 'config' && dst === this.neighbours.route?.sink;
    if (from !== null && (type === 'report' || type === 'request' || isReply)) {
      this.discovery.onUpwardPacket(from);
      this.passUp(message);
    } else if (dst !== this.address && type !== 'beacon') return this.forwarder.forward(message);
    else if (type === 'data') {
      ticket?.meter.deliver(ticket, this.world.air.nextAsn * this.world.air.tsch.slotMs);
      this.wiring.toHost?.(frameForHost(bytes));
    } else {
      const parsed = parsePacket(bytes, { headerOrder: this.settings.headerOrder, tsch: true });
      if (parsed.ok) this.obey(parsed.value, message);
    }
    return true;
  }

  private obey({ body, src, nextHop }: Packet, message: Message): void {
    if (body.type === 'beacon') this.discovery.onBeacon(src, body.hops, nextHop);
    else if (body.type === 'response') this.table.install(body.entry, 'first');
    else if (body.type === 'openpathtsch') this.openPath(body, message);
    else if (body.type === 'config') this.configure(body);
  }

  private openPath(body: OpenPathTsch, message: Message): void {
    const { path, cells } = body;
    const position = path.indexOf(this.address);
    if (position < 0) return;
    const label = labelOf(body);
    const removal = cells.every((hop) => hop.length === 0);
    const [first, previous, next, last] = [path[0], path[position - 1], path[position + 1], path.at(-1)];
    if (label === null) {
      // The way to the node's own sink follows its parent instead.
      if (first !== undefined && previous !== undefined && first !== this.neighbours.route?.sink) {
        this.addRoute(first, previous);
      }
      if (last !== undefined && next !== undefined) this.addRoute(last, next);
    } else {
      if (removal) this.slices.remove(label);
      else this.slices.addPart(label, body);
      this.wiring.onChange();
    }

    if (next !== undefined) {
      setWordAt(message.bytes, this.layout.dst, next);
      this.forwarder.sendTo(next, message);
    } else if (label !== null) {
      this.tellController(sliceReceiptConfig({ label, part: removal ? REMOVAL_PART : layoutOf(body).part }));
    }
  }

  private configure(config: Config): void {
    if (!config.write) {
      const reply = readSetting(this, config);
      if (reply) this.tellController(reply);
    } else if (config.id !== CONFIG_IDS.startService) writeSetting(this, config);
    else {
      const start = parseStartService(config);
      if (!start.ok || start.value.slotframe === 0 || start.value.reportPeriodS === 0) return;
      const { slotframe, delayS, reportPeriodS } = start.value;
      const fromAsn = this.world.air.nextAsn + Math.ceil((delayS * 1000) / this.world.air.tsch.slotMs);
      this.mac.announce({ slotframe, fromAsn, reportPeriodMs: reportPeriodS * 1000 });
    }
  }
}
