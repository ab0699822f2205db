<script setup lang="ts">
import type { Verdict } from '../../../shared/model/comparison';

defineProps<{ verdict: Verdict | null }>();
</script>

<template>
  <span :class="{ better: verdict === 'better', worse: verdict === 'worse' }">{{ verdict }}</span>
</template>

<style scoped>
.better,
.worse {
  font-weight: 600;
}

/* Blue and orange, which any colour vision tells apart. */
.better {
  color: var(--accent);
}

.worse {
  color: var(--danger);
}
</style>
