<script setup lang="ts">
import { CircleCheck, CircleDashed, OctagonX } from '@lucide/vue';
import { computed } from 'vue';
import { usePlan } from '../stores/plan';
import { useRun } from '../stores/run';

const props = defineProps<{ flowId: string }>();
const plan = usePlan();
const run = useRun();

const look = computed(() => {
  const planned = plan.flows.get(props.flowId);
  if (!planned) {
    return { icon: CircleDashed, tone: 'muted', text: run.active ? 'Not in this run' : 'Not planned' };
  }
  if (planned.admitted) return { icon: CircleCheck, tone: 'good', text: 'Admitted' };
  return { icon: OctagonX, tone: 'danger', text: 'Refused' };
});
</script>

<template>
  <span class="row figure" :class="plan.stale ? 'muted' : look.tone">
    <component :is="look.icon" :size="14" />{{ look.text }}
  </span>
</template>
