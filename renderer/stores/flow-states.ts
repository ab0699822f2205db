import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { NodeId } from '../../shared/model/fields';
import type { PlannedFlow } from '../../shared/model/plan';
import { usePlan } from './plan';
import { useRun } from './run';

/** From the worst to the best, which is how the table sorts them. */
export const FLOW_STATES = [
  'refused',
  'no-route',
  'sender-down',
  'receiver-down',
  'relay-down',
  'not-in-run',
  'no-plan',
  'admitted',
] as const;
export type FlowState = (typeof FLOW_STATES)[number];

const INTERRUPTED: FlowState[] = ['no-route', 'sender-down', 'receiver-down', 'relay-down'];

/** How each flow stands: what the planner said of it, and what a run has done to it since. */
export const useFlowStates = defineStore('flow-states', () => {
  const [plan, run] = [usePlan(), useRun()];

  const admittedAtStart = computed(
    () => new Set(plan.atStart?.flows.filter(({ admitted }) => admitted).map(({ id }) => id)),
  );

  function judge({ id, admitted, path }: PlannedFlow): FlowState {
    if (!admitted && !admittedAtStart.value.has(id)) return 'refused';
    const flow = run.startedFlows.get(id);
    const down = (end: NodeId | undefined): boolean => end !== undefined && run.isDown(end);
    if (down(flow?.from ?? path[0])) return 'sender-down';
    if (down(flow?.to ?? path.at(-1))) return 'receiver-down';
    // The controller reroutes only once it hears of the failure, and a node that is cut off cannot tell it.
    if (path.some(down)) return 'relay-down';
    return admitted ? 'admitted' : 'no-route';
  }

  const states = computed(() => new Map(plan.shown?.flows.map((flow) => [flow.id, judge(flow)])));
  const countOf = (kinds: FlowState[]): number =>
    [...states.value.values()].filter((state) => kinds.includes(state)).length;
  const refused = computed(() => countOf(['refused']));
  const interrupted = computed(() => countOf(INTERRUPTED));

  function of(id: string): FlowState {
    return states.value.get(id) ?? (run.plan ? 'not-in-run' : 'no-plan');
  }

  /** Refused or interrupted. */
  function isStopped(id: string): boolean {
    return of(id) === 'refused' || INTERRUPTED.includes(of(id));
  }

  return { refused, interrupted, of, isStopped };
});
