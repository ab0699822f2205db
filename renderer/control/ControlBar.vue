<script setup lang="ts">
import { Eye, Radio, TriangleAlert, Unplug, Zap, ZapOff } from '@lucide/vue';
import { computed } from 'vue';
import { counted } from '../../shared/units';
import SourceBadge from '../shell/SourceBadge.vue';
import { useControl } from '../stores/control';
import { GATEWAY_STATES } from './control-words';

const control = useControl();

const gateways = computed(() => control.status?.gateways ?? []);
const lagging = computed(() => gateways.value.filter(({ state }) => state !== 'connected'));
const troubled = computed(() => lagging.value.length > 0 || gateways.value.some(({ trouble }) => trouble));
const summary = computed(() => {
  const [first] = lagging.value;
  if (first && gateways.value.length === 1) return GATEWAY_STATES[first.state];
  if (first) return `${gateways.value.length - lagging.value.length} of ${gateways.value.length} gateways`;
  const reporting = [...control.nodes.values()].filter(({ state }) => state === 'reporting');
  return `${reporting.length} of ${counted(control.nodes.size, 'node')} reporting`;
});
</script>

<template>
  <div class="row controls" role="group" aria-label="Live network">
    <span class="row figure summary" :class="troubled ? 'warning' : 'muted'">
      <TriangleAlert v-if="troubled" :size="14" />{{ summary }}
    </span>
    <SourceBadge
      :icon="Radio"
      source="Live"
      :phase="control.armed ? 'Armed' : 'Observing'"
      :phase-icon="control.armed ? Zap : Eye"
      :tone="control.armed ? 'armed' : troubled ? 'troubled' : 'live'"
      :title="control.armed ? 'Meshwright writes to the network' : 'Nothing is written to the network'"
    />
    <button
      class="button arm"
      :title="control.armed ? 'Stop writing to the network' : 'Let Meshwright write to the network'"
      @click="control.armed ? control.disarm() : control.arm()"
    >
      <component :is="control.armed ? ZapOff : Zap" :size="14" />{{ control.armed ? 'Disarm' : 'Arm…' }}
    </button>
    <button class="button" @click="control.leave"><Unplug :size="14" />Disconnect</button>
  </div>
</template>

<style scoped>
.controls {
  gap: 8px;
}

.summary {
  margin-right: 4px;
}

.arm {
  width: 88px;
}
</style>
