import { LIMITS } from '../../../../shared/limits';
import type { Measurement } from '../../../../shared/model/control';
import type { NodeId } from '../../../../shared/model/fields';
import { RSSI_DOUBTFUL, rssiFromByte, type Report } from '../../../wire/sdn-wise/discovery';
import type { Packet } from '../../../wire/sdn-wise/packet';

const FULL_BATTERY = 255;
/** A node is silent after this many of its Reports are missed. */
const MISSED_REPORTS = 3.5;

export interface RollEntry {
  packet: Packet & { body: Report };
  gateway: number;
  atMs: number;
  /** The time between its last two Reports. */
  periodMs: number;
  requests: number;
}

/** The neighbours that a Report vouches for. On TSCH it lists lost ones too. */
export function heardIn({ neighbours }: Report): Report['neighbours'] {
  return neighbours.filter(({ rssi }) => rssiFromByte(rssi) > rssiFromByte(RSSI_DOUBTFUL));
}

export function batteryIn({ battery }: Report): number {
  return Math.round((1000 * battery) / FULL_BATTERY) / 1000;
}

/** Every node's latest Report. */
export class Roll {
  readonly entries = new Map<NodeId, RollEntry>();
  readonly measurements: Measurement[] = [];

  /** `usualPeriodMs` is how often the firmware reports, at the slowest, unless told otherwise. */
  constructor(private readonly usualPeriodMs: number) {}

  /** False for a node past the limit. */
  report(packet: RollEntry['packet'], gateway: number, atMs: number): boolean {
    const { src: node, body } = packet;
    const before = this.entries.get(node);
    if (!before && this.entries.size >= LIMITS.nodes) return false;
    const signals = heardIn(body).map(({ rssi }) => rssiFromByte(rssi));
    this.measurements.push({
      ...{ atMs, node, battery: batteryIn(body), hops: body.hops, neighbours: signals.length },
      ...{ rssi: signals.length > 0 ? Math.max(...signals) : null, requests: before?.requests ?? 0 },
    });
    this.entries.set(node, { packet, gateway, atMs, periodMs: before ? atMs - before.atMs : 0, requests: 0 });
    return true;
  }

  request(node: NodeId): void {
    const entry = this.entries.get(node);
    if (entry) entry.requests++;
  }

  /** `setPeriodMs` is the period that a change has given it. If no neighbour hears it either, one missed Report is enough. */
  isSilent({ atMs, periodMs }: RollEntry, nowMs: number, setPeriodMs = 0, heardByNeighbours = true): boolean {
    const periodsMissed = (nowMs - atMs) / Math.max(this.usualPeriodMs, periodMs, setPeriodMs);
    return periodsMissed > (heardByNeighbours ? MISSED_REPORTS : 1.5);
  }
}
