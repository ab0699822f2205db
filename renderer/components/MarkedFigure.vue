<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';

/** A figure, with a sign as well as a colour if there is a `warning` about it. */
defineProps<{ text: string; warning?: string }>();
</script>

<template>
  <span class="row figure" :class="{ warning }" :title="warning">
    <TriangleAlert v-if="warning" :size="12" role="img" :aria-label="warning" />
    <span class="clipped">{{ text }}</span>
  </span>
</template>

<style scoped>
.row {
  gap: 4px;
  min-width: 0;
}
</style>
