<script setup lang="ts">
defineProps<{ label: string; tip?: string }>();
</script>

<template>
  <label :title="tip">
    <span class="muted">{{ label }}</span>
    <slot />
  </label>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: minmax(0, 5fr) minmax(0, 6fr);
  align-items: center;
  gap: 6px;
}
</style>
