<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { LIMITS } from '../../../shared/limits';
import { MAX_SEED } from '../../../shared/model/comparison';
import { counted, formatCount } from '../../../shared/units';
import { TIME_S } from '../../components/formats';
import IconButton from '../../components/IconButton.vue';
import NumberInput from '../../components/NumberInput.vue';
import { focusView } from '../../components/view-focus';
import { useCompare } from '../../stores/compare';
import { DEFAULTS, useQuestion } from './question';
import VariationRow from './VariationRow.vue';

const SEEDS = { min: 1, max: LIMITS.comparedSeeds, integer: true };
const FIRST_SEED = { min: 0, max: MAX_SEED, integer: true };
const DURATION = { ...TIME_S, min: 1 };

const [question, compare] = [useQuestion(), useCompare()];
const taken = computed(() => question.variations.map(({ field }) => field));
const status = computed(() => {
  const { running, progress } = compare;
  if (!running) return question.missing ?? counted(question.variants * question.seeds, 'run');
  return progress ? `${formatCount(progress.runsDone)} of ${counted(progress.runs, 'run')}` : 'Planning…';
});

function remove(index: number): void {
  question.variations = question.variations.toSpliced(index, 1);
  focusView();
}
</script>

<template>
  <div class="form" role="group" aria-label="What to compare">
    <div v-for="(variation, i) in question.variations" :key="i" class="row wrapping">
      <span class="muted lead">{{ i === 0 ? 'Vary' : 'and' }}</span>
      <VariationRow
        :model-value="variation"
        :taken="taken"
        @update:model-value="question.variations = question.variations.with(i, $event)"
      />
      <IconButton
        v-if="question.variations.length > 1"
        :icon="X"
        label="Do not vary this"
        @click="remove(i)"
      />
      <IconButton
        v-if="i === question.variations.length - 1 && i + 1 < LIMITS.variedFields"
        :icon="Plus"
        label="Vary something else too"
        @click="question.add"
      />
    </div>
    <div class="row wrapping">
      <span class="muted lead">Seeds</span>
      <NumberInput
        class="short"
        label="Seeds"
        :value="question.seeds"
        :format="SEEDS"
        @commit="question.seeds = $event ?? DEFAULTS.seeds"
      />
      <span class="muted">from</span>
      <NumberInput
        class="short"
        label="First seed"
        :value="question.firstSeed"
        :format="FIRST_SEED"
        @commit="question.firstSeed = $event ?? DEFAULTS.firstSeed"
      />
      <span class="muted apart">Duration</span>
      <NumberInput
        class="duration"
        label="Duration"
        :value="question.durationS"
        :format="DURATION"
        @commit="question.durationS = $event ?? DEFAULTS.durationS"
      />
      <span class="spacer" />
      <progress
        v-if="compare.running"
        :value="compare.progress?.fraction ?? 0"
        aria-label="Comparison progress"
      />
      <span class="hint figure">{{ status }}</span>
      <!-- One button, so that the focus stays on it when it changes its meaning. -->
      <button
        class="button go"
        :class="{ primary: !compare.running }"
        :disabled="!compare.running && question.missing !== null"
        :title="compare.running ? 'Cancel (Escape)' : 'Compare (C)'"
        @click="compare.running ? compare.cancel() : question.start()"
      >
        {{ compare.running ? 'Cancel' : 'Compare' }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.form {
  display: grid;
  flex: none;
  gap: 6px;
  max-height: 45%;
  padding: 8px 12px;
  overflow: auto;
  border-bottom: 1px solid var(--line);
}

.lead {
  width: 42px;
}

.short {
  width: 55px;
}

.apart {
  margin-left: 6px;
}

.duration {
  width: 88px;
}

progress {
  width: 96px;
}

.go {
  width: 84px;
  margin-left: 4px;
}
</style>
