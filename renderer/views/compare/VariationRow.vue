<script setup lang="ts">
import { Check } from '@lucide/vue';
import { computed } from 'vue';
import { LIMITS } from '../../../shared/limits';
import SelectInput from '../../components/SelectInput.vue';
import { useProject } from '../../stores/project';
import { choicesFor, valuesOf, variationOf, type Variation } from './choices';
import { valueLabel } from './variant-words';

const props = defineProps<{ taken: string[] }>();
const variation = defineModel<Variation>({ required: true });
const project = useProject();

const options = computed(() => [
  ...choicesFor(project.current)
    .filter(({ field }) => field === variation.value.field || !props.taken.includes(field))
    .map((choice) => ({ value: choice, label: choice.label })),
  { value: null, label: 'Another field…' },
]);
const chosen = computed(() => valuesOf(variation.value));

function putFirst(value: string): void {
  variation.value = { ...variation.value, values: [...new Set([value, ...chosen.value])].join(', ') };
}

function toggle(value: string): void {
  const others = chosen.value.filter((each) => each !== value);
  const values = others.length < chosen.value.length ? others : [...others, value];
  variation.value = { ...variation.value, values: values.join(', ') };
}

function type(part: 'field' | 'values', event: Event): void {
  variation.value = { ...variation.value, [part]: (event.target as HTMLInputElement).value };
}
</script>

<template>
  <SelectInput
    class="what"
    label="What to vary"
    :value="variation.choice"
    :options="options"
    :otherwise="variation.choice?.label"
    @commit="variation = variationOf($event, project.current)"
  />
  <input
    v-if="!variation.choice"
    class="input field"
    aria-label="Field"
    placeholder="Field, as flows.periodMs"
    spellcheck="false"
    :maxlength="LIMITS.nameLength"
    :value="variation.field"
    @input="type('field', $event)"
  />
  <template v-if="variation.choice?.closed">
    <div class="row wrapping" role="group" aria-label="Values">
      <button
        v-for="value in variation.choice.values.map(String)"
        :key="value"
        type="button"
        class="chip"
        :aria-pressed="chosen.includes(value)"
        @click="toggle(value)"
      >
        <Check :size="12" />{{ valueLabel(variation.field, value) }}
      </button>
    </div>
    <span v-if="chosen.length > 1" class="row muted">
      against
      <SelectInput
        class="baseline"
        label="Baseline"
        :value="chosen[0] ?? ''"
        :options="chosen.map((value) => ({ value, label: valueLabel(variation.field, value) }))"
        @commit="putFirst"
      />
    </span>
  </template>
  <span v-else class="input values">
    <input
      aria-label="Values"
      placeholder="Values, as 1000, 5000"
      spellcheck="false"
      :maxlength="LIMITS.filterLength"
      :value="variation.values"
      @input="type('values', $event)"
    />
    <span class="hint figure">{{ variation.choice?.unit ?? variation.choice?.range }}</span>
  </span>
</template>

<style scoped>
.what {
  width: 150px;
}

.field {
  width: 176px;
}

.baseline {
  color: var(--ink);
}

.values {
  width: 190px;
}

.chip {
  height: 24px;
  gap: 3px;
  padding: 0 8px 0 6px;
  border-radius: 12px;
  font-size: 12px;
}

.chip[aria-pressed='false'] {
  color: var(--muted);
}

.chip[aria-pressed='false'] svg {
  opacity: 0.2;
}
</style>
