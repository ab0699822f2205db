import type { NodeId } from '../../../shared/model/fields';
import { Timer } from '../clock';
import type { Announcement } from '../tsch/frame';
import type { TschMac } from '../tsch/mac';
import type { TschWorld } from '../tsch/world';
import type { Neighbours } from './neighbours';

/** The periods in service are the firmware's defaults. */
const BEACON_PERIOD_MS = { forming: 500, service: 5000 };
const REPORT_PERIOD_MS = { first: 1000, default: 10_000, longestWhileForming: 160_000 };
const QUIET_SHARED_SLOTS = 64;

export interface DiscoveryOutput {
  sendBeacon: () => void;
  sendReport: () => void;
  /** The node has a way to a sink, or another one than before. */
  onRoute: () => void;
}

/** Topology discovery: decides when a node sends Beacons and Reports, and keeps its parent up to date. */
export class Discovery {
  beaconPeriodMs = BEACON_PERIOD_MS.service;
  reportPeriodMs = REPORT_PERIOD_MS.default;
  private readonly beaconTimer: Timer;
  private readonly reportTimer: Timer;
  private formingReports = 0;
  private quietUntilMs = 0;

  constructor(
    private readonly world: TschWorld,
    private readonly mac: TschMac,
    private readonly neighbours: Neighbours,
    private readonly output: DiscoveryOutput,
  ) {
    this.beaconTimer = new Timer(world.clock, () => {
      output.sendBeacon();
      this.beaconTimer.after(this.nextBeaconMs * world.random.between(0.75, 1.25));
    });
    this.reportTimer = new Timer(world.clock, () => {
      output.sendReport();
      this.reportTimer.after(this.nextReportMs() * world.random.between(0.75, 1.25));
    });
  }

  private get nextBeaconMs(): number {
    return this.mac.broadcastPeriodMs(this.mac.inService ? this.beaconPeriodMs : BEACON_PERIOD_MS.forming);
  }

  /** While the network forms its size is unknown, so Reports thin out by themselves. */
  private nextReportMs(): number {
    if (this.mac.inService) return this.reportPeriodMs;
    return Math.min(
      REPORT_PERIOD_MS.longestWhileForming,
      (REPORT_PERIOD_MS.default / 2) * 2 ** this.formingReports++,
    );
  }

  /** Call once the node has a way to a sink. */
  start(): void {
    this.beaconSoon();
    this.reportTimer.within(REPORT_PERIOD_MS.first * this.world.random.between(0.5, 1.5));
  }

  stop(): void {
    this.beaconTimer.cancel();
    this.reportTimer.cancel();
  }

  onService({ reportPeriodMs }: Announcement): void {
    this.reportPeriodMs = reportPeriodMs;
    if (!this.neighbours.route) return;
    this.beaconTimer.after(this.nextBeaconMs * this.world.random.between(0.01, 1));
    this.reportTimer.after(reportPeriodMs * this.world.random.between(0.01, 1));
  }

  setReportPeriod(periodMs: number): void {
    this.reportPeriodMs = periodMs;
    this.reportTimer.within(periodMs);
  }

  setBeaconPeriod(periodMs: number): void {
    this.beaconPeriodMs = periodMs;
    this.beaconTimer.within(this.nextBeaconMs);
  }

  onHeard(from: NodeId, rssi?: number): void {
    if (this.neighbours.hear(from, rssi)) this.reportWithin(16);
  }

  /** Tells the controller at once, by a way that avoids the lost neighbour. */
  onLost(): void {
    this.reconsiderParent();
    this.reportWithin(0);
  }

  onBeacon(from: NodeId, hops: number, sink: NodeId): void {
    this.neighbours.hearBeacon(from, hops, sink);
    this.reconsiderParent();
  }

  /** A packet for the controller has come from this neighbour. If that is the parent, there is a loop. */
  onUpwardPacket(from: NodeId): void {
    this.neighbours.noteChild(from);
    if (from === this.neighbours.parent) this.reconsiderParent();
  }

  onSharedAttempt(peer: NodeId, answered: boolean): void {
    this.neighbours.noteSharedAttempt(peer, answered);
    if (!answered && peer === this.neighbours.parent) this.reconsiderParent();
  }

  onGaveUp(peer: NodeId): void {
    const { nowMs } = this.world.clock;
    const isNews = this.neighbours.doubt(peer) && peer !== this.neighbours.parent;
    // The cause may be crowded shared slots, which an answer to every loss would crowd further.
    if (nowMs < this.quietUntilMs) return;
    this.quietUntilMs = nowMs + QUIET_SHARED_SLOTS * this.mac.sharedSpacingMs;
    // Or the neighbour may be scanning after a restart.
    if (this.mac.inService) this.mac.beaconSoon();
    if (isNews) this.reportWithin(16);
  }

  private reportWithin(sharedSlots: number): void {
    if (this.neighbours.route) {
      this.reportTimer.within(this.world.random.between(0, sharedSlots * this.mac.sharedSpacingMs));
    }
  }

  private beaconSoon(): void {
    this.beaconTimer.within(this.world.random.between(4, 20) * this.mac.sharedSpacingMs);
  }

  private reconsiderParent(): void {
    const { parent, route } = this.neighbours;
    this.neighbours.chooseParent();
    const chosen = this.neighbours.route;
    if (!chosen) return;
    if (!route) this.start();
    else if (chosen.hops !== route.hops) this.beaconSoon();
    if (parent !== this.neighbours.parent) this.mac.wakeForShared();
    if (parent !== this.neighbours.parent || chosen.sink !== route?.sink) this.output.onRoute();
  }
}
