<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; bad?: boolean }>();
</script>

<template>
  <div class="banner" :class="{ bad }" :role="bad ? 'alert' : 'status'">
    <component :is="icon" :size="15" :class="bad ? 'danger' : 'warning'" />
    <p><slot /></p>
    <slot name="buttons" />
  </div>
</template>

<style scoped>
.banner {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 12px;
  border-top: 1px solid var(--line);
  background: var(--warning-soft);
}

.bad {
  background: var(--danger-soft);
}

p {
  flex: 1;
  overflow-wrap: anywhere;
}
</style>
