import type { SdnWiseSettings } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Plan } from '../../../shared/model/plan';
import { HEADER_LAYOUTS, type HeaderLayout } from '../../wire/sdn-wise/header';
import { controllerPacket, type Body, type Packet } from '../../wire/sdn-wise/packet';
import { cellFreePath } from '../../wire/sdn-wise/slice';
import type { Messenger } from './errands/errands';
import type { SinkLines } from './sink-lines';
import { pathAlong, type NextHops, type ReportedNetwork } from './reported-network';
import { forControl, MAX_OPEN_PATH_NODES } from './rules';

/** A short frame with its backoff and acknowledgement. The next packet waits until this one is out of earshot. */
const MS_PER_HOP = 8;
const HOPS_OF_EARSHOT = 4;
const SHORTEST_PATIENCE_MS = 600;
/** There and back, with retries. */
const HOP_TIMES_PER_REPLY = 6;
/** By then a packet would be of no use, and the node will have asked again. */
const LONGEST_WAIT_MS = 10_000;
/** A table may be dropped at any time, so a way that was opened is trusted no longer than this. */
const OPEN_FOR_MS = 2000;

/** Gets the controller's packets to their nodes, no faster than the mesh can carry them. */
export class Courier implements Messenger {
  readonly layout: HeaderLayout;
  private readonly hopMs: number;
  private readonly queues = new Map<
    NodeId,
    { freeAtMs: number; waiting: { atMs: number; packet: Packet }[] }
  >();
  private readonly opened = new Map<NodeId, { way: string; atMs: number }>();
  /** By node and destination: when a rule for control packets was last installed. */
  private readonly left = new Map<NodeId, Map<NodeId, number>>();
  private homeward: { version: number; sinks: number; hops: NextHops } | null = null;

  constructor(
    private readonly settings: SdnWiseSettings,
    private readonly lines: SinkLines,
    private readonly network: ReportedNetwork,
    /** On TSCH, where the controller's packets go in the shared slots. */
    private readonly schedule: Plan | null = null,
    /** A node that its neighbours have forgotten can then still be given back a setting. */
    private readonly takesOneSidedLinks = false,
  ) {
    this.hopMs = schedule
      ? (schedule.slotframe * schedule.slotMs) / Math.max(1, schedule.sharedSlots)
      : MS_PER_HOP;
    this.layout = HEADER_LAYOUTS[settings.headerOrder];
  }

  get dueMs(): number {
    return Math.min(...[...this.queues.values()].map(({ waiting }) => waiting[0]?.atMs ?? Infinity));
  }

  /** From the nearest sink to the node. Null if there is no way, or none that OpenPath can hold. */
  wayTo(node: NodeId): [NodeId, ...NodeId[]] | null {
    const { sinks } = this.lines;
    const { version } = this.network;
    if (this.homeward?.version !== version || this.homeward.sinks !== sinks.length) {
      this.homeward = {
        version,
        sinks: sinks.length,
        hops: this.network.towards(sinks, this.homeward?.hops),
      };
    }
    const { hops } = this.homeward;
    const lastResort =
      this.takesOneSidedLinks && !sinks.includes(node)
        ? this.network.oneSidedFrom(node).find((other) => hops.has(other) || sinks.includes(other))
        : undefined;
    const [sink, ...rest] = (
      lastResort === undefined ? pathAlong(hops, node) : [node, ...pathAlong(hops, lastResort)]
    ).reverse();
    return sink !== undefined && sinks.includes(sink) && rest.length < MAX_OPEN_PATH_NODES
      ? [sink, ...rest]
      : null;
  }

  /** Returns the way, with rules along it in both directions. Null if there is none, or no time to open it. */
  open(node: NodeId, nowMs: number): [NodeId, ...NodeId[]] | null {
    const way = this.wayTo(node);
    const known = this.opened.get(node);
    if (
      !way ||
      way.length === 1 ||
      (known?.way === way.join() && nowMs - known.atMs <= (this.schedule ? Infinity : OPEN_FOR_MS))
    ) {
      return way;
    }
    const [sink] = way;
    const body: Body = this.schedule
      ? cellFreePath(way, this.schedule.slotframe)
      : { type: 'openpath', windows: [forControl(this.layout)], path: way };
    if (
      this.post(sink, controllerPacket(this.settings.networkId, sink, sink, body), way.length - 1, nowMs) ===
      null
    ) {
      return null;
    }
    this.opened.set(node, { way: way.join(), atMs: nowMs });
    for (const hop of way) {
      const rules = this.left.get(hop) ?? new Map<NodeId, number>();
      for (const end of [sink, node]) if (end !== hop) rules.set(end, nowMs);
      this.left.set(hop, rules);
    }
    return way;
  }

  /** How many rules the ways that were opened since then have left in a node's table. */
  rulesLeftAt(node: NodeId, sinceMs: number): number {
    return [...(this.left.get(node)?.values() ?? [])].filter((atMs) => atMs >= sinceMs).length;
  }

  /** `hopsBeyond` is how far the packet goes on from the node. Returns when it will leave, or null if it cannot. */
  send(node: NodeId, body: Body, nowMs: number, hopsBeyond = 0): number | null {
    const way = this.open(node, nowMs);
    if (!way) return null;
    const [sink] = way;
    return this.post(
      sink,
      controllerPacket(this.settings.networkId, sink, node, body),
      way.length - 1 + hopsBeyond,
      nowMs,
    );
  }

  patienceMs(node: NodeId): number {
    return SHORTEST_PATIENCE_MS + (this.wayTo(node)?.length ?? 0) * this.hopMs * HOP_TIMES_PER_REPLY;
  }

  distrust(node: NodeId): void {
    this.opened.delete(node);
  }

  /** Hands a packet to a sink as it is. */
  post(sink: NodeId, packet: Packet, hops: number, nowMs: number): number | null {
    const queue = this.queues.get(sink) ?? { freeAtMs: 0, waiting: [] };
    this.queues.set(sink, queue);
    const atMs = Math.max(nowMs, queue.freeAtMs);
    if (atMs - nowMs > LONGEST_WAIT_MS) return null;
    queue.freeAtMs = atMs + this.hopMs * Math.min(Math.max(hops, 1), this.schedule ? 1 : HOPS_OF_EARSHOT);
    queue.waiting.push({ atMs, packet: { ...packet, nextHop: sink } });
    return atMs;
  }

  flush(nowMs: number): void {
    for (const [sink, { waiting }] of this.queues) {
      const later = waiting.findIndex(({ atMs }) => atMs > nowMs);
      for (const { packet } of waiting.splice(0, later < 0 ? Infinity : later)) {
        this.lines.write(sink, packet);
      }
    }
  }
}
