<script setup lang="ts">
import type { NodeId } from '../../shared/model/fields';
import NodeChip from './NodeChip.vue';

/** The chips of a `fixed` route select nothing. */
defineProps<{ path: NodeId[]; label: string; fixed?: boolean }>();
</script>

<template>
  <ol class="row wrapping" :aria-label="label">
    <li v-for="id in path" :key="id"><NodeChip :id="id" :disabled="fixed" /></li>
  </ol>
</template>

<style scoped>
ol {
  gap: 4px 3px;
}

li {
  display: flex;
  gap: 3px;
  align-items: center;
  max-width: 100%;
}

li:not(:last-child)::after {
  color: var(--muted);
  content: '›';
}

:disabled {
  pointer-events: none;
}
</style>
