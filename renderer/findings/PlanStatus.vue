<script setup lang="ts">
import { counted } from '../../shared/units';
import { usePlan } from '../stores/plan';

const plan = usePlan();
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
    <span v-else-if="plan.shown?.flows.length === 0" class="muted">No flows to plan</span>
    <span v-else-if="plan.shown" class="muted">
      <span :class="{ danger: plan.refused > 0 }">
        {{ plan.shown.flows.length - plan.refused }} of
        {{ counted(plan.shown.flows.length, 'flow') }} admitted
      </span>
      · {{ plan.shown.slotframe }}-slot frame
    </span>
  </div>
</template>

<style scoped>
progress {
  width: 80px;
}
</style>
