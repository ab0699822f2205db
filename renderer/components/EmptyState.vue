<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; text: string }>();
</script>

<template>
  <div class="empty">
    <component :is="icon" class="icon" :size="30" :stroke-width="1.5" />
    <h2>{{ title }}</h2>
    <p class="muted">{{ text }}</p>
    <div class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  flex: 1;
  gap: 8px;
  place-content: center;
  justify-items: center;
  padding: 24px;
  text-align: center;
}

.icon {
  color: var(--faint);
}

h2 {
  font-size: var(--text-title);
}

p {
  max-width: 400px;
  margin-bottom: 6px;
}
</style>
