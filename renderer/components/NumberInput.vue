<script setup lang="ts">
import { useMessages } from '../stores/messages';
import { readNumber, showNumber, type NumberFormat } from './number-entry';
import TextInput from './TextInput.vue';

/** An empty field commits undefined and shows its fallback: the default value, or a word for it. */
const props = defineProps<{
  label: string;
  value?: number;
  fallback?: number | string;
  format: NumberFormat;
}>();
const emit = defineEmits<{ commit: [value: number | undefined] }>();
const messages = useMessages();

function commit(text: string): void {
  const reading = text === '' ? { value: undefined } : readNumber(text, props.format);
  if ('value' in reading) emit('commit', reading.value);
  else messages.notify({ text: `${props.label} ${reading.complaint}.`, tone: 'error' });
}
</script>

<template>
  <TextInput
    numeric
    :label="label"
    :unit="format.unit"
    :value="showNumber(value, format)"
    :placeholder="typeof fallback === 'string' ? fallback : showNumber(fallback, format)"
    @commit="commit"
  />
</template>
