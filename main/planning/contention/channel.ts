import { nodeLabeller, type Flow } from '../../../shared/model/defaults';
import type { Finding } from '../../../shared/model/finding';
import type { Project } from '../../../shared/model/project';
import { counted, formatRatio, listed } from '../../../shared/units';
import type { Arc, Topology, Vertex } from '../topology';

/** What flows ask of the one channel that CSMA nodes share. Collisions and control traffic come on top. */

/** The first, and the default macMaxFrameRetries of 3 (IEEE 802.15.4-2015, table 8-81). */
export const ATTEMPTS_PER_HOP = 4;
/** At 250 kbit/s. */
const BYTE_MS = 0.032;
/** The PHY's 6 bytes, the MAC's 11 with short addresses, and SDN-WISE's 10. */
const OVERHEAD_BYTES = 27;
/** A turnaround of 12 symbols, then 11 bytes. */
const ACK_MS = 0.192 + 11 * BYTE_MS;
/** Senders that cannot hear each other behave as in pure ALOHA, whose throughput peaks at this load. */
const CROWDED_LOAD = 0.5;

export interface Routed {
  flow: Flow;
  path: Arc[];
  reliability: number;
}

/** The chance that a packet crosses the hop before the MAC gives up. */
export function hopDelivery({ pdr }: Arc): number {
  return 1 - (1 - pdr) ** ATTEMPTS_PER_HOP;
}

/** By vertex index: the share of the time that the node sends, or hears a neighbour send. */
export function channelLoads({ vertices }: Topology, routed: readonly Routed[]): number[] {
  const sending = new Map<Vertex, number>();
  for (const { flow, path } of routed) {
    const attemptMs = (OVERHEAD_BYTES + flow.payloadBytes) * BYTE_MS + ACK_MS;
    let packetsPerMs = 1 / flow.periodMs;
    for (const arc of path) {
      packetsPerMs *= hopDelivery(arc);
      // Each packet that gets across has cost 1 / pdr attempts, those spent on the dropped ones included.
      sending.set(arc.from, (sending.get(arc.from) ?? 0) + (packetsPerMs / arc.pdr) * attemptMs);
    }
  }
  return vertices.map((vertex) =>
    [vertex, ...vertex.heard].reduce((sum, sender) => sum + (sending.get(sender) ?? 0), 0),
  );
}

/** Only receivers count: that is where frames collide. */
export function channelFindings(
  project: Project,
  routed: readonly Routed[],
  loads: readonly number[],
): Finding[] {
  const crowded = [...new Set(routed.flatMap(({ path }) => path.map(({ to }) => to)))]
    .map(({ id, index }) => ({ id, load: loads[index] ?? 0 }))
    .filter(({ load }) => load >= CROWDED_LOAD)
    .sort((a, b) => b.load - a.load);
  const overloaded = crowded.filter(({ load }) => load > 1);
  const worst = overloaded.length > 0 ? overloaded : crowded;
  if (worst.length === 0) return [];

  const label = nodeLabeller(project);
  const nodes = new Set(worst.map(({ id }) => id));
  const where = counted(nodes.size, 'node');
  const verdict: Pick<Finding, 'rule' | 'severity' | 'message'> =
    overloaded.length > 0
      ? {
          rule: 'channel-overloaded',
          severity: 'error',
          message: `The traffic does not fit the channel around ${where}.`,
        }
      : {
          rule: 'channel-crowded',
          severity: 'warning',
          message: `The channel is crowded around ${where}, so expect collisions.`,
        };
  return [
    {
      ...verdict,
      evidence: `Airtime that the flows need: ${listed(worst.map(({ id, load }) => `${formatRatio(load)} at ${label(id)}`))}.`,
      advice: 'Send less often, or add a root elsewhere to take some of the traffic.',
      nodes: [...nodes],
      flows: routed.filter(({ path }) => path.some(({ to }) => nodes.has(to.id))).map(({ flow }) => flow.id),
    },
  ];
}
