import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { SimulationUpdate } from '../../shared/api';
import { flowsOf } from '../../shared/model/defaults';
import type { Incident } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import type { SimulationReport } from '../../shared/model/simulation';
import { api, connection, messageOf, onHostEvent } from '../host/connection';
import { useMessages } from './messages';
import { useProject } from './project';

/** The simulation. It runs the project as it was at the start; later edits wait for a restart. */
export const useRun = defineStore('run', () => {
  const project = useProject();
  const messages = useMessages();

  const seed = ref(1);
  /** Null is as fast as possible. */
  const speed = ref<number | null>(10);
  const started = shallowRef<{ project: Project; seed: number } | null>(null);
  const running = ref(false);
  const number = ref<number | null>(null);
  const report = shallowRef<SimulationReport | null>(null);
  const plan = shallowRef<Plan | null>(null);
  const achievedSpeed = ref(0);
  /** Updates can overtake the answer that tells us the number of their run. */
  let early: (() => void)[] = [];

  const active = computed(() => started.value !== null);
  const outdated = computed(
    () =>
      started.value !== null &&
      (started.value.project !== project.current || started.value.seed !== seed.value),
  );
  const startedProject = computed(() => started.value?.project ?? null);
  /** The flows as the run took them: its figures answer to these deadlines, whatever has been edited since. */
  const startedFlows = computed(
    () => new Map(startedProject.value && flowsOf(startedProject.value).map((flow) => [flow.id, flow])),
  );
  const forming = computed(() => report.value?.serviceS === null);
  const nodes = computed(() => new Map(report.value?.nodes.map((node) => [node.id, node])));
  const flows = computed(() => new Map(report.value?.flows.map((flow) => [flow.id, flow])));

  function isDown(id: NodeId): boolean {
    const state = nodes.value.get(id)?.state;
    return state === 'failed' || state === 'drained';
  }

  function forget(): void {
    started.value = number.value = report.value = plan.value = null;
    running.value = false;
    early = [];
  }

  function whenCurrent(run: number, handle: () => void): void {
    if (run === number.value) handle();
    else if (active.value && number.value === null) {
      early.push(() => {
        whenCurrent(run, handle);
      });
    }
  }

  function accept(update: SimulationUpdate): void {
    // An update already on its way when the user paused or resumed must not flip the button back.
    if (pacesInFlight === 0) running.value = update.running;
    report.value = update.report;
    achievedSpeed.value = update.speed;
    if (update.plan) plan.value = update.plan;
  }

  function complain(error: unknown): void {
    if (connection.value === 'open') messages.notify({ text: messageOf(error), tone: 'error' });
  }

  let pacesInFlight = 0;
  function sendPace(): void {
    if (number.value === null) return;
    pacesInFlight++;
    void api
      .setPace({ running: running.value, speed: speed.value })
      .catch(complain)
      .finally(() => pacesInFlight--);
  }

  async function start(): Promise<void> {
    forget();
    const attempt = (started.value = { project: project.current, seed: seed.value });
    const pace = { running: true, speed: speed.value };
    running.value = true;
    try {
      const run = await api.startSimulation(attempt.project, attempt.seed, pace);
      if (started.value !== attempt) return;
      number.value = run;
      if (running.value !== pace.running || speed.value !== pace.speed) sendPace();
      for (const handle of early.splice(0)) handle();
    } catch (error) {
      if (started.value !== attempt) return;
      forget();
      messages.showError('The simulation cannot start', messageOf(error));
    }
  }

  function toggle(): void {
    if (!active.value) {
      void start();
      return;
    }
    running.value = !running.value;
    sendPace();
  }

  function stop(): void {
    if (!active.value) return;
    forget();
    api.stopSimulation().catch(complain);
  }

  function inject(incident: Incident): void {
    api.inject(incident).catch(complain);
  }

  onHostEvent('simulationUpdate', (update) => {
    whenCurrent(update.run, () => {
      accept(update);
    });
  });
  onHostEvent('simulationFailed', (run, message) => {
    whenCurrent(run, () => {
      forget();
      messages.showError('The simulation stopped', message);
    });
  });
  watch(speed, sendPace);
  watch(() => project.opening, stop, { flush: 'sync' });
  watch(connection, forget);

  return {
    ...{ seed, speed, running, number, report, plan, achievedSpeed, active, outdated, forming, nodes, flows },
    ...{ startedProject, startedFlows, isDown, start, toggle, stop, inject },
  };
});
