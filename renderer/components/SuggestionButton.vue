<script setup lang="ts">
import { computed } from 'vue';
import { formatMs } from '../../shared/units';
import { applySuggestion } from '../editing/flows';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';

/** Applies what the planner suggests for a refused flow. Shows nothing if there is nothing left to apply. */
const props = defineProps<{ flowId: string }>();
const plan = usePlan();
const project = useProject();

const offer = computed(() => {
  const planned = plan.flows.get(props.flowId);
  if (!planned || applySuggestion(project.current, planned) === project.current) return null;
  const { suggestedDeadlineMs: deadlineMs, suggestedPeriodMs: periodMs } = planned;
  const onlyPeriod = deadlineMs === project.flows.get(props.flowId)?.deadlineMs && periodMs !== null;
  return {
    label: onlyPeriod ? `Send every ${formatMs(periodMs)}` : `Use ${formatMs(deadlineMs)}`,
    tip: `It fits with a deadline of ${formatMs(deadlineMs)}${periodMs === null ? '' : ` and a period of ${formatMs(periodMs)}`}`,
    apply: () => project.edit('Use the suggested deadline', (p) => applySuggestion(p, planned)),
  };
});
</script>

<template>
  <button
    v-if="offer"
    class="button small"
    :disabled="plan.stale"
    :title="offer.tip"
    @click.stop="offer.apply"
  >
    {{ offer.label }}
  </button>
</template>
