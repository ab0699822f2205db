<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string; tip?: string }>();
</script>

<template>
  <button type="button" class="button quiet square" :aria-label="label" :title="tip ?? label">
    <component :is="icon" :size="16" />
  </button>
</template>
