import { formatShort } from '../../wire/ieee802154/address';
import { RSSI_DOUBTFUL, rssiFromByte, type Report } from '../../wire/sdn-wise/discovery';
import type { OpenPathTsch } from '../../wire/sdn-wise/open-path';
import type { Packet } from '../../wire/sdn-wise/packet';
import { labelOf } from '../../wire/sdn-wise/slice';
import type { Moment } from '../clock';
import type { Cells } from './cells';
import type { Graph } from './graph';
import type { NodeRecord } from './node';

const FULL_BATTERY = 255;

/** Reads hop counts, neighbours, batteries and cells from SDN-WISE packets. A parent is the way to the sink. */
export class SdnWise {
  constructor(
    private readonly graph: Graph,
    private readonly cells: Cells,
    private readonly protocols: ReadonlySet<string>,
  ) {}

  take({ src, body }: Packet, sender: NodeRecord, receiver: NodeRecord | null, now: Moment): void {
    const { graph } = this;
    if (body.type === 'beacon') {
      this.seeState(sender, body, now);
      return;
    }
    if (body.type === 'openpathtsch') this.takePath(body, now);
    const upwards = body.type === 'report' || body.type === 'request';
    // The controller writes under its sink's address, and Contiki's radio may go by a long one.
    if (!upwards && body.type !== 'data') return;
    const origin = sender.address.startsWith('0x') ? graph.node(formatShort(src), now) : null;
    if (origin && origin !== sender) graph.tell.alive(origin, now, null);
    if (!upwards) return;
    if (receiver) graph.seeParent(sender, receiver, now);
    if (origin === sender) graph.tell.control(origin, now, body.type === 'report' ? 'Report' : 'Request');
    // A report that is being relayed may be older than what the node itself has said since.
    if (origin && body.type === 'report' && (origin === sender || origin.totals.frames === 0)) {
      this.takeReport(body, origin, now);
    }
  }

  private seeState(node: NodeRecord, { hops, battery }: Pick<Report, 'hops' | 'battery'>, now: Moment): void {
    node.totals.battery = Math.round((100 * battery) / FULL_BATTERY) / 100;
    if (node.standing.hops !== hops) node.change(now, { hops });
    this.graph.seeRoot(node, hops === 0, now);
  }

  private takeReport(report: Report, reporter: NodeRecord, now: Moment): void {
    this.seeState(reporter, report, now);
    // Only on TSCH is the byte known to be signed dBm.
    const inDbm = this.protocols.has('TSCH');
    for (const { address, rssi } of report.neighbours) {
      if (inDbm && rssiFromByte(rssi) <= rssiFromByte(RSSI_DOUBTFUL)) continue;
      const neighbour = this.graph.node(formatShort(address), now);
      const link = neighbour && this.graph.link(neighbour, reporter);
      link?.touch(now);
      if (link && inDbm) link.totals.rssi = rssiFromByte(rssi);
    }
  }

  private takePath(body: OpenPathTsch, now: Moment): void {
    const { path, uplink, slotframe } = body;
    const label = labelOf(body);
    const owner = `slice ${label ?? path.join()}`;
    if (body.cells.every((hop) => hop.length === 0)) {
      if (label !== null) this.cells.remove(owner, now);
      return;
    }
    this.cells.setLength(0, slotframe);
    body.cells.forEach((hop, i) => {
      const ends = [formatShort(path[i] ?? 0), formatShort(path[i + 1] ?? 0)];
      const [from = null, to = null] = uplink ? ends.reverse() : ends;
      for (const { slot, channel } of hop) {
        this.cells.add(
          owner,
          { slotframe: 0, slot, channel, from, to, shared: false, origin: 'openpath' },
          now,
        );
      }
    });
  }
}
