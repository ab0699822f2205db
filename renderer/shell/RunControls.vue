<script setup lang="ts">
import { DraftingCompass, FlaskConical, Pause, Play, Plug, Square } from '@lucide/vue';
import { computed } from 'vue';
import { formatClock } from '../components/formats';

import NumberInput from '../components/NumberInput.vue';
import SelectInput from '../components/SelectInput.vue';
import { useControl } from '../stores/control';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { currentCommands, perform } from './commands';
import SourceBadge from './SourceBadge.vue';

const SPEEDS = [
  ...[1, 3, 10, 30, 100, 1000].map((value) => ({ value, label: `${value}×` })),
  { value: null, label: 'Fastest' },
];
const SEED = { min: 0, max: 0xffffffff, integer: true };

const project = useProject();
const run = useRun();
const control = useControl();

const phase = computed(() => {
  if (!run.active) return '';
  if (!run.report) return 'Starting';
  if (!run.running) return 'Paused';
  return run.forming ? 'Forming' : 'In service';
});
/** The achieved speed matters only when it is not the one asked for. */
const lagging = computed(
  () => run.running && run.achievedSpeed > 0 && (run.speed === null || run.achievedSpeed < run.speed * 0.7),
);
</script>

<template>
  <div class="row controls" role="group" aria-label="Simulation">
    <SourceBadge
      :icon="run.active ? FlaskConical : DraftingCompass"
      :source="run.active ? 'Simulation' : 'Plan'"
      :phase="phase"
      :tone="run.active ? 'simulated' : undefined"
    />
    <span
      class="clock figure"
      :class="{ muted: !run.active }"
      role="timer"
      aria-label="Simulated time"
      title="Simulated time"
    >
      {{ formatClock(run.report?.durationS ?? 0) }}
    </span>
    <span v-if="lagging" class="hint figure" title="The speed that this machine achieves">
      at {{ Number(run.achievedSpeed.toPrecision(2)) }}×
    </span>
    <button
      class="button primary run"
      title="Run or pause the simulation (Space)"
      :disabled="!run.active && project.nodes.size === 0"
      @click="run.toggle"
    >
      <component :is="run.running ? Pause : Play" :size="13" fill="currentColor" />
      {{ run.running ? 'Pause' : run.active ? 'Resume' : 'Run' }}
    </button>
    <button
      class="button square"
      aria-label="Stop"
      title="Stop, and return to the plan (Shift+Space)"
      :disabled="!run.active"
      @click="run.stop"
    >
      <Square :size="12" fill="currentColor" />
    </button>
    <label class="row">
      <span class="hint">Speed</span>
      <SelectInput label="Speed" :value="run.speed" :options="SPEEDS" @commit="run.speed = $event" />
    </label>
    <label class="row" title="The same seed gives the same run">
      <span class="hint">Seed</span>
      <NumberInput
        class="seed"
        label="Seed"
        :value="run.seed"
        :format="SEED"
        @commit="run.seed = $event ?? 1"
      />
    </label>
  </div>
  <button
    v-if="control.possible"
    class="button"
    aria-label="Connect to the gateway…"
    title="Connect to the gateway, to observe and control the real network"
    @click="perform(currentCommands()['connect-gateway'])"
  >
    <Plug :size="14" /><span class="words">Connect…</span>
  </button>
</template>

<style scoped>
.controls {
  gap: 10px;
}

.clock {
  font-size: var(--text-title);
  font-weight: 500;
}

.run {
  width: 88px;
  margin-right: -6px;
}

.seed {
  width: 56px;
}

@media (width < 1240px) {
  .words {
    display: none;
  }
}
</style>
