<script setup lang="ts" generic="Value">
const props = defineProps<{
  label: string;
  value: Value;
  options: readonly { value: Value; label: string }[];
  /** Shown when no option has the value. */
  otherwise?: string;
}>();
const emit = defineEmits<{ commit: [value: Value] }>();

function commit(event: Event): void {
  const option = props.options[(event.target as HTMLSelectElement).selectedIndex];
  if (option) emit('commit', option.value);
}
</script>

<template>
  <select
    class="input"
    :aria-label="label"
    :value="options.findIndex((option) => option.value === value)"
    @change="commit"
  >
    <option v-for="(option, i) in options" :key="i" :value="i">{{ option.label }}</option>
    <option v-if="otherwise && !options.some((option) => option.value === value)" :value="-1" disabled hidden>
      {{ otherwise }}
    </option>
  </select>
</template>
