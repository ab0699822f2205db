<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../shared/units';
import { useFlowStates } from '../stores/flow-states';
import { usePlan } from '../stores/plan';

const plan = usePlan();
const states = useFlowStates();
const total = computed(() => plan.shown?.flows.length ?? 0);
</script>

<template>
  <div class="row figure" role="status" aria-label="Plan status">
    <span v-if="plan.stale" class="warning">Plan out of date</span>
    <template v-if="plan.state === 'planning'">
      <span class="muted">Planning…</span>
      <progress :value="plan.progress" aria-label="Planning progress" />
      <button class="button small" @click="plan.cancel">Cancel</button>
    </template>
    <button v-else-if="plan.state === 'cancelled'" class="button small" @click="plan.replan">Plan now</button>
    <span v-else-if="plan.state === 'failed' && !plan.shown" class="danger">No plan</span>
    <span v-else-if="plan.shown?.flows.length === 0" class="muted">No flows to plan</span>
    <span v-else-if="plan.shown" class="muted">
      <span :class="{ danger: states.refused > 0 }">
        {{ total - states.refused }} of {{ counted(total, 'flow') }} admitted
      </span>
      <template v-if="states.interrupted > 0">
        · <span class="danger">{{ states.interrupted }} interrupted</span>
      </template>
      <template v-if="plan.scheduled"> · {{ plan.shown.slotframe }}-slot frame</template>
    </span>
  </div>
</template>

<style scoped>
progress {
  width: 80px;
}
</style>
