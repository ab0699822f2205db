import type { Incident } from '../../shared/model/events';
import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { HistoryPoint, HistorySubject, SimulationReport } from '../../shared/model/simulation';
import type { Controller, Step } from '../control/controller';
import type { FrameListener } from '../twin/capture';
import { Timer } from '../twin/clock';
import type { GatewayListener, Twin } from '../twin/twin';
import { simulationFindings } from './simulation-findings';

export type TwinFactory = (
  project: Project,
  seed: number,
  toHost: GatewayListener,
  onFrame?: FrameListener,
) => Twin;

/** A controller wired to a twin. Only bytes and the time pass between them. */
export class Simulation {
  private readonly twin: Twin;
  private readonly alarm: Timer;
  private readonly planned: Plan;

  constructor(
    private readonly project: Project,
    private readonly seed: number,
    private readonly controller: Controller,
    createTwin: TwinFactory,
    onFrame?: FrameListener,
  ) {
    this.planned = controller.plan;
    const toHost: GatewayListener = (gateway, bytes) => {
      this.carryOut(controller.receive(gateway, bytes, this.nowMs));
    };
    this.twin = createTwin(project, seed, toHost, onFrame);
    this.alarm = new Timer(this.twin.world.clock, () => {
      this.carryOut(controller.wake(this.nowMs));
    });
  }

  private get nowMs(): number {
    return this.twin.world.clock.nowMs;
  }

  get timeS(): number {
    return this.nowMs / 1000;
  }

  /** A new object whenever the controller replans. */
  get plan(): Plan {
    return this.controller.plan;
  }

  /** The outcome does not depend on the size of the steps. */
  advanceTo(timeS: number): void {
    this.twin.world.clock.runUntil(timeS * 1000);
  }

  /** For a controller that has been given something to do from outside. */
  wake(): void {
    this.alarm.at(this.nowMs);
  }

  inject(incident: Incident): void {
    this.twin.apply(incident);
  }

  history(subject: HistorySubject): HistoryPoint[] {
    return this.twin.history.points(subject);
  }

  report(): SimulationReport {
    const past = (ms: number | null): number | null =>
      ms === null || ms > this.nowMs ? null : Math.round(ms) / 1000;
    const { convergedMs, serviceMs } = this.controller;
    const report = {
      seed: this.seed,
      convergedS: past(convergedMs),
      serviceS: past(serviceMs),
      ...this.twin.measure(),
    };
    return { ...report, findings: simulationFindings(this.project, this.planned, this.plan, report) };
  }

  private carryOut({ writes, events, wakeAtMs }: Step): void {
    for (const { gateway, bytes } of writes) this.twin.write(gateway, bytes);
    for (const event of events) this.twin.world.record(event);
    this.alarm.at(wakeAtMs);
  }
}
