<script setup lang="ts">
import type { NumberFormat } from '../components/number-entry';
import NumberInput from '../components/NumberInput.vue';
import FieldRow from './FieldRow.vue';

defineProps<{
  label: string;
  value?: number;
  fallback?: number | string;
  format: NumberFormat;
  tip?: string;
}>();
defineEmits<{ commit: [value: number | undefined] }>();
</script>

<template>
  <FieldRow :label="label" :tip="tip">
    <NumberInput
      :label="label"
      :value="value"
      :fallback="fallback"
      :format="format"
      @commit="$emit('commit', $event)"
    />
  </FieldRow>
</template>
