<script setup lang="ts">
import { CircleCheck, CircleDashed, OctagonX, PowerOff, Unlink } from '@lucide/vue';
import { computed, type Component } from 'vue';
import { useFlowStates, type FlowState } from '../stores/flow-states';
import { usePlan } from '../stores/plan';

const props = defineProps<{ flowId: string }>();

const LOOKS: Record<FlowState, { icon: Component; tone: string; text: string }> = {
  admitted: { icon: CircleCheck, tone: 'good', text: 'Admitted' },
  refused: { icon: OctagonX, tone: 'danger', text: 'Refused' },
  'no-route': { icon: Unlink, tone: 'danger', text: 'No route' },
  'sender-down': { icon: PowerOff, tone: 'danger', text: 'Sender down' },
  'receiver-down': { icon: PowerOff, tone: 'danger', text: 'Receiver down' },
  'relay-down': { icon: PowerOff, tone: 'danger', text: 'Relay down' },
  'not-in-run': { icon: CircleDashed, tone: 'muted', text: 'Not in this run' },
  'no-plan': { icon: CircleDashed, tone: 'muted', text: 'No plan' },
};

const [plan, states] = [usePlan(), useFlowStates()];
const look = computed(() => LOOKS[states.of(props.flowId)]);
</script>

<template>
  <span class="row figure" :class="plan.stale ? 'muted' : look.tone">
    <component :is="look.icon" :size="14" />{{ look.text }}
  </span>
</template>
