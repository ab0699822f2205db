<script setup lang="ts">
defineProps<{ hex: string }>();
</script>

<template>
  <code>{{ hex.replace(/..(?!$)/g, '$& ') }}</code>
</template>

<style scoped>
code {
  display: block;
  margin-top: 2px;
  padding: 6px 8px;
  border-radius: var(--radius);
  background: var(--sunken);
  font: var(--text-small) / 1.6 var(--font-mono);
  user-select: all;
}
</style>
