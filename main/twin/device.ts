import { batteryOf, energyOf, isMainsPowered } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { Project, ProjectNode } from '../../shared/model/project';
import type { NodeReport } from '../../shared/model/simulation';
import { capitalised } from '../../shared/units';
import { Timer } from './clock';
import { EnergyMeter, lifetimeDays, meanCurrentMa, since, type EnergyReading } from './measure/energy-meter';
import type { MeteredNode } from './measure/history';
import type { World } from './world';

/** How closely the end of a battery is timed. */
const BATTERY_CHECK_MS = 100;

/** A node's software. It forgets everything when the node stops. */
export interface Firmware {
  stop: () => void;
  status: () => Pick<NodeReport, 'parent' | 'hops' | 'queued' | 'rules'> & { joined: boolean };
}

/** A node's hardware: its power, its battery, and the firmware that runs while it has both. */
export class Device<Running extends Firmware> implements MeteredNode {
  readonly id: NodeId;
  readonly mains: boolean;
  readonly meter: EnergyMeter;
  controlFrames = 0;
  firmware: Running | null = null;
  private failed = false;
  private joinedMs: number | null = null;
  private drainedMs: number | null = null;
  private serviceStart: EnergyReading;
  private readonly batteryCheck: Timer;

  constructor(
    private readonly world: World,
    project: Project,
    node: ProjectNode,
    private readonly boot: (device: Device<Running>) => Running,
  ) {
    this.id = node.id;
    this.mains = isMainsPowered(node);
    this.meter = new EnergyMeter(world.clock, energyOf(project, node), batteryOf(node));
    this.serviceStart = this.meter.read();
    this.batteryCheck = new Timer(world.clock, () => {
      this.applyPower();
    });
    this.batteryCheck.at(0);
  }

  setFailed(failed: boolean): void {
    this.failed = failed;
    this.applyPower();
  }

  setBattery(level: number): void {
    this.meter.level = level;
    this.applyPower();
  }

  restart(): void {
    this.halt();
    this.applyPower();
  }

  noteJoined(): void {
    this.joinedMs ??= this.world.clock.nowMs;
  }

  /** Joining is paid for once, so a lifetime is projected from what the node draws after it. */
  noteService(): void {
    this.serviceStart = this.meter.read();
  }

  private get drained(): boolean {
    return !this.mains && this.meter.remainingUc === 0;
  }

  private halt(): void {
    const { firmware } = this;
    this.firmware = null;
    firmware?.stop();
  }

  private applyPower(): void {
    this.drainedMs = this.drained ? (this.drainedMs ?? this.world.clock.nowMs) : null;
    if (this.failed || this.drained) {
      if (this.firmware && !this.failed) {
        const message = capitalised(`${this.world.label(this.id)} ran out of battery.`);
        this.world.record({ kind: 'incident', message, nodes: [this.id], flows: [] });
      }
      this.halt();
      return;
    }
    this.firmware ??= this.boot(this);
    if (!this.mains) this.batteryCheck.after(Math.max(BATTERY_CHECK_MS, this.meter.safeForMs));
  }

  report(): NodeReport {
    const { joined, ...status } = this.firmware?.status() ?? {
      joined: false,
      parent: null,
      hops: null,
      queued: 0,
      rules: 0,
    };
    const whole = this.meter.read();
    const sinceService = since(this.serviceStart, whole);
    const service = sinceService.poweredMs > 0 ? sinceService : whole;
    const share = (radioMs: number, ofMs: number): number =>
      ofMs > 0 ? Math.min(1, Math.max(0, radioMs / ofMs)) : 0;
    const running = joined ? 'joined' : 'scanning';
    return {
      id: this.id,
      state: this.failed ? 'failed' : this.drained ? 'drained' : running,
      ...status,
      joinedS: this.joinedMs === null ? null : Math.round(this.joinedMs) / 1000,
      dutyCycle: share(whole.radioMs, this.world.clock.nowMs),
      serviceDutyCycle: share(service.radioMs, service.poweredMs),
      meanCurrentMa: meanCurrentMa(service),
      battery: this.mains ? 1 : this.meter.level,
      lifetimeDays: lifetimeDays(this.meter.remainingUc, service),
      drainedS: this.drainedMs === null ? null : Math.round(this.drainedMs) / 1000,
      mainsPowered: this.mains,
    };
  }
}
