<script setup lang="ts">
import { nextTick, ref, watch } from 'vue';
import { LIMITS } from '../../shared/limits';

/** Commits on Enter or on leaving, and then shows whatever the model took. Escape abandons the draft. */
const props = defineProps<{
  label: string;
  value: string;
  placeholder?: string;
  unit?: string;
  numeric?: boolean;
}>();
const emit = defineEmits<{ commit: [text: string] }>();

const draft = ref(props.value);
function revert(): void {
  draft.value = props.value;
}
watch(() => props.value, revert);

function commit(): void {
  if (draft.value === props.value) return;
  emit('commit', draft.value.trim());
  void nextTick(revert);
}
</script>

<template>
  <span class="input">
    <input
      v-model="draft"
      :class="{ numeric }"
      :aria-label="unit ? `${label} (${unit})` : label"
      :placeholder="placeholder"
      :maxlength="LIMITS.nameLength"
      autocomplete="off"
      spellcheck="false"
      @blur="commit"
      @keydown.enter="commit"
      @keydown.esc="revert"
    />
    <span v-if="unit && (draft || /^-?\d/.test(placeholder ?? ''))" class="hint figure" aria-hidden="true">{{
      unit
    }}</span>
  </span>
</template>

<style scoped>
.numeric {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
