<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import { LIMITS } from '../../shared/limits';
import { useMessages } from '../stores/messages';

/** Commits on Enter or on leaving, and then shows whatever the model took. Escape abandons the draft. */
const props = defineProps<{
  label: string;
  value: string;
  placeholder?: string;
  unit?: string;
  numeric?: boolean;
}>();
const emit = defineEmits<{ commit: [text: string] }>();

const messages = useMessages();
const box = useTemplateRef<HTMLElement>('box');
const draft = ref(props.value);
const refused = computed(() => box.value !== null && messages.notice?.field === box.value);
/** Beside a bare number only: the text may name a unit of its own. */
const showsUnit = computed(() => /^[-+]?[\d.,]+\s*$/.test(draft.value || (props.placeholder ?? '')));

function revert(): void {
  draft.value = props.value;
}
watch(() => props.value, revert);

function withdrawRefusal(): void {
  if (refused.value) messages.dismiss();
}

function abandon(): void {
  revert();
  withdrawRefusal();
}

/** Refused text stays to be corrected for as long as the field has the focus. */
function commit(leaving: boolean): void {
  if (draft.value === props.value) return;
  messages.fromField(box.value, () => {
    emit('commit', draft.value.trim());
  });
  if (leaving || !refused.value) void nextTick(revert);
}
</script>

<template>
  <span ref="box" class="input" :class="{ refused }">
    <input
      v-model="draft"
      :class="{ numeric }"
      :aria-label="unit ? `${label} (${unit})` : label"
      :placeholder="placeholder"
      :maxlength="LIMITS.nameLength"
      autocomplete="off"
      spellcheck="false"
      :aria-invalid="refused"
      @input="withdrawRefusal"
      @blur="commit(true)"
      @keydown.enter="commit(false)"
      @keydown.esc="abandon"
    />
    <span v-if="unit && showsUnit" class="hint figure" aria-hidden="true">{{ unit }}</span>
  </span>
</template>

<style scoped>
.input.refused {
  outline: 2px solid var(--danger);
  outline-offset: -1px;
}

.numeric {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
