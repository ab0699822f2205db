<script setup lang="ts">
import { computed } from 'vue';
import { formatMs } from '../../shared/units';
import { useActions } from '../stores/actions';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';

/** Applies the deadline that the planner suggests for a refused flow. Shows nothing if there is none to apply. */
const props = defineProps<{ flowId: string }>();
const plan = usePlan();
const project = useProject();
const actions = useActions();

const deadlineMs = computed(() => {
  const suggestedMs = plan.flows.get(props.flowId)?.suggestedDeadlineMs ?? null;
  const flow = project.flows.get(props.flowId);
  if (!flow || suggestedMs === null) return null;
  return flow.deadlineMs === suggestedMs && flow.periodMs >= suggestedMs ? null : suggestedMs;
});
</script>

<template>
  <button
    v-if="deadlineMs !== null"
    class="button small"
    :disabled="plan.stale"
    :title="`Set the deadline to ${formatMs(deadlineMs)}, which fits`"
    @click.stop="actions.relaxDeadline(flowId, deadlineMs)"
  >
    Use {{ formatMs(deadlineMs) }}
  </button>
</template>
