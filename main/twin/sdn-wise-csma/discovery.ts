import type { NodeId } from '../../../shared/model/fields';
import { Timer } from '../clock';
import type { World } from '../world';
import type { Neighbours } from './neighbours';

/** Each period is this much shorter or longer at most, so that hidden neighbours do not stay in step. */
const JITTER = 0.05;
/** Three missed Beacons, however late the third would have been. */
const SILENT_PERIODS = 3.2;
const ROUTE_LOST_NOTICE_MS = 100;

interface DiscoveryOutput {
  sendBeacon: () => void;
  sendReport: () => void;
  /** The node has a way to a sink, and had none before. */
  onJoined: () => void;
}

/** Topology discovery: decides when a node sends Beacons and Reports, and when it forgets a neighbour. */
export class Discovery {
  beaconPeriodMs = 5000;
  reportPeriodMs = 10_000;
  private readonly beaconTimer: Timer;
  private readonly reportTimer: Timer;
  private readonly expiryTimer: Timer;

  constructor(
    private readonly world: World,
    private readonly neighbours: Neighbours,
    private readonly output: DiscoveryOutput,
  ) {
    const { clock, random } = world;
    const jittered = (periodMs: number): number => periodMs * random.between(1 - JITTER, 1 + JITTER);
    this.beaconTimer = new Timer(clock, () => {
      this.beaconTimer.after(jittered(this.beaconPeriodMs));
      neighbours.noteOwnBeacon();
      output.sendBeacon();
    });
    this.reportTimer = new Timer(clock, () => {
      this.reportTimer.after(jittered(this.reportPeriodMs));
      output.sendReport();
    });
    this.expiryTimer = new Timer(clock, () => {
      // The microsecond keeps rounding from sparing the neighbour that the timer was set for.
      neighbours.forgetSilentSince(clock.nowMs - this.longestSilenceMs + 0.001);
      this.watchSilence();
      this.reconsiderParent();
    });
  }

  private get longestSilenceMs(): number {
    return SILENT_PERIODS * this.beaconPeriodMs;
  }

  /** Call once the node has a way to a sink. */
  start(): void {
    const { random } = this.world;
    if (this.beaconTimer.dueMs === Infinity) {
      this.beaconTimer.after(random.between(0, this.beaconPeriodMs));
      this.reportTimer.after(random.between(0, this.reportPeriodMs));
    }
    this.output.onJoined();
  }

  stop(): void {
    this.beaconTimer.cancel();
    this.reportTimer.cancel();
    this.expiryTimer.cancel();
  }

  setBeaconPeriod(periodMs: number): void {
    this.beaconPeriodMs = periodMs;
    if (this.neighbours.route) this.beaconTimer.within(periodMs);
    this.watchSilence();
  }

  setReportPeriod(periodMs: number): void {
    this.reportPeriodMs = periodMs;
    if (this.neighbours.route) this.reportTimer.within(periodMs);
  }

  onBeacon(address: NodeId, hops: number, sink: NodeId, rssi: number): void {
    this.neighbours.hear({ address, hops, sink, rssi, heardMs: this.world.clock.nowMs });
    if (this.expiryTimer.dueMs === Infinity) this.watchSilence();
    this.reconsiderParent();
  }

  /** A packet for the controller has come from this neighbour. If that is the parent, there is a loop. */
  onUpwardPacket(from: NodeId): void {
    if (from !== this.neighbours.route?.parent) return;
    this.neighbours.noteChild(from);
    this.reconsiderParent();
  }

  private watchSilence(): void {
    this.expiryTimer.at(this.neighbours.longestSilentSinceMs + this.longestSilenceMs);
  }

  private reconsiderParent(): void {
    const { clock, random } = this.world;
    const before = this.neighbours.route;
    this.neighbours.chooseParent(clock.nowMs);
    const { route } = this.neighbours;
    if (route && !before) this.start();
    if (before && !route) this.beaconTimer.within(random.between(0, ROUTE_LOST_NOTICE_MS));
  }
}
