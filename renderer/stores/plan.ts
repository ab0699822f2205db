import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { hasSchedule, type Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import { api, connection, messageOf, onHostEvent } from '../host/connection';
import { useProject } from './project';
import { useRun } from './run';

const DEBOUNCE_MS = 250;

/** Keeps a plan of the open project, made again after each edit. */
export const usePlan = defineStore('plan', () => {
  const project = useProject();
  const run = useRun();

  const latest = shallowRef<{ plan: Plan; of: Project } | null>(null);
  const state = ref<'idle' | 'planning' | 'cancelled' | 'failed'>('idle');
  const progress = ref(0);
  const error = ref('');
  let timer: number | undefined;
  let request = 0;

  /** What the views show: during a run, the plan in force in it. */
  const shown = computed(() => run.plan ?? latest.value?.plan ?? null);
  /** Whether that plan has slots and cells, or will have once it is made. */
  const scheduled = computed(() => hasSchedule(run.startedProject ?? project.current));
  const stale = computed(() => !run.plan && latest.value !== null && latest.value.of !== project.current);
  const flows = computed(() => new Map(shown.value?.flows.map((flow) => [flow.id, flow])));
  const loads = computed(() => new Map(shown.value?.nodes.map((node) => [node.id, node])));
  /** The plan of the project as the run took it, before any rerouting or later edit. */
  const atStart = shallowRef<Plan | null>(null);

  async function compute(mine: number): Promise<void> {
    const of = project.current;
    try {
      const plan = await api.plan(of);
      if (mine !== request) return;
      if (plan) latest.value = { plan, of };
      state.value = plan ? 'idle' : 'cancelled';
    } catch (failure) {
      if (mine !== request) return;
      latest.value = null;
      error.value = messageOf(failure);
      state.value = 'failed';
    }
  }

  /** Disowns the planning in progress, so that its answer is ignored. */
  function abandon(next: typeof state.value): void {
    clearTimeout(timer);
    request++;
    progress.value = 0;
    state.value = next;
  }

  function replan(): void {
    if (project.current.nodes.length === 0) latest.value = null;
    const needed = project.current.nodes.length > 0 && latest.value?.of !== project.current;
    if (!needed || connection.value !== 'open') {
      if (state.value === 'planning') cancel();
      abandon('idle');
      return;
    }
    abandon('planning');
    timer = window.setTimeout(() => void compute(request), latest.value ? DEBOUNCE_MS : 0);
  }

  function cancel(): void {
    abandon('cancelled');
    // It can only fail with the connection, which has its own banner.
    api.cancelPlan().catch(() => null);
  }

  onHostEvent('planProgress', (fraction) => {
    progress.value = fraction;
  });
  watch([() => project.opening, () => project.current.stack], () => (latest.value = null), { flush: 'sync' });
  watch([latest, () => run.startedProject, () => run.plan], ([made, started, inForce], [, before]) => {
    if (started !== before) atStart.value = null;
    if (made && made.of === started) atStart.value = made.plan;
    else atStart.value ??= inForce;
  });
  watch([() => project.current, () => project.opening, connection], replan, { immediate: true });

  return { shown, scheduled, stale, state, progress, error, flows, loads, atStart, replan, cancel };
});
