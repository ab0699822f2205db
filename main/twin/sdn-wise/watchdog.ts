import type { NodeId } from '../../../shared/model/fields';
import type { Clock } from '../clock';
import type { TschMac } from '../tsch/mac';
import type { Lane } from '../tsch/slotframe';
import type { Neighbours } from './neighbours';

/** A slice is in trouble after a run of silent cells that the link's past record makes this unlikely. */
const CHANCE_OF_FALSE_ALARM = 1e-6;
const FEWEST_SILENT_CELLS = 3;
/** Keep-alives go on until a living neighbour would have missed them all only this often. */
const CHANCE_OF_MISSED_PROBES = 0.05;
const COLLISION_LOSS = 0.3;
/** In shared slots: how long an alarm waits before it is raised again. The wait doubles, up to a limit. */
const ALARM_WAIT_SLOTS = { first: 32, longest: 1024 };

export interface WatchdogOutput {
  /** The neighbour is gone. */
  onLost: (again: boolean) => void;
  /** The neighbour is there but does not listen in this slice's cells, as after a restart. */
  onDeaf: (lane: Lane) => void;
}

interface LaneWatch {
  silentCells: number;
  waitSlots: number;
  notBeforeMs: number;
}

/**
 * Notices when a slice's cells go unanswered, and finds out why with a keep-alive in shared slots. Rerouting is
 * costly, so a node does not tell the controller that a neighbour is gone on the evidence of its cells alone.
 */
export class Watchdog {
  private readonly watches = new WeakMap<Lane, LaneWatch>();
  /** Dedicated cells have no collisions, so their record tells a lossy link from a dead one. */
  private readonly records = new Map<NodeId, { attempts: number; failures: number }>();
  private readonly probing = new Map<NodeId, Set<Lane>>();

  constructor(
    private readonly clock: Clock,
    private readonly mac: TschMac,
    private readonly neighbours: Neighbours,
    private readonly output: WatchdogOutput,
  ) {}

  onCell(lane: Lane, answered: boolean): void {
    const { peer } = lane;
    const record = this.records.get(peer) ?? { attempts: 0, failures: 0 };
    this.records.set(peer, record);
    if (answered) {
      const failures = this.watches.get(lane)?.silentCells ?? 0;
      record.attempts += failures + 1;
      record.failures += failures;
      this.watches.delete(lane);
      this.probing.get(peer)?.delete(lane);
      return;
    }

    const watch = this.watches.get(lane) ?? {
      silentCells: 0,
      waitSlots: ALARM_WAIT_SLOTS.first,
      notBeforeMs: 0,
    };
    this.watches.set(lane, watch);
    const failureRate = (record.failures + 2) / (record.attempts + 3);
    const telling =
      ++watch.silentCells >= FEWEST_SILENT_CELLS && failureRate ** watch.silentCells < CHANCE_OF_FALSE_ALARM;
    if (!telling || this.clock.nowMs < watch.notBeforeMs) return;

    // Cells that stay silent mean that the controller has not acted, and may not have been told.
    const again = watch.notBeforeMs > 0;
    watch.notBeforeMs = this.clock.nowMs + watch.waitSlots * this.mac.sharedSpacingMs;
    watch.waitSlots = Math.min(2 * watch.waitSlots, ALARM_WAIT_SLOTS.longest);
    if (!this.neighbours.isLost(peer)) this.probe(lane, failureRate);
    else if (again) this.output.onLost(true);
  }

  private probe(lane: Lane, failureRate: number): void {
    const lanes = this.probing.get(lane.peer);
    if (lanes) {
      lanes.add(lane);
      return;
    }
    this.probing.set(lane.peer, new Set([lane]));
    const missRate = 1 - (1 - COLLISION_LOSS) * (1 - failureRate);
    this.mac.sendKeepAlive(lane.peer, Math.ceil(Math.log(CHANCE_OF_MISSED_PROBES) / Math.log(missRate)));
  }

  /** Any frame or acknowledgement from a neighbour. */
  onContact(peer: NodeId): void {
    const lanes = this.probing.get(peer);
    this.probing.delete(peer);
    for (const lane of lanes ?? []) this.output.onDeaf(lane);
  }

  /** A packet to this neighbour has used all its attempts. Returns true if that settles its fate. */
  onGaveUp(peer: NodeId): boolean {
    if (!this.probing.delete(peer)) return false;
    this.neighbours.giveUp(peer);
    this.output.onLost(false);
    return true;
  }
}
