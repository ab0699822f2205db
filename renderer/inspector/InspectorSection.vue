<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';

/** `summary` says what is inside while the section is folded. One with no title does not fold. */
defineProps<{ title?: string; summary?: string; folded?: boolean }>();
</script>

<template>
  <details v-if="title" class="section" :open="!folded">
    <summary class="row">
      <h3 class="spacer">{{ title }}</h3>
      <span class="hint clipped">{{ summary }}</span>
      <ChevronRight :size="14" class="muted" />
    </summary>
    <div class="content"><slot /></div>
  </details>
  <div v-else class="section content untitled"><slot /></div>
</template>

<style scoped>
.section {
  border-bottom: 1px solid var(--line);
}

summary {
  height: 36px;
  padding: 0 14px;
  cursor: pointer;
  user-select: none;
}

summary:hover {
  background: var(--hover);
}

h3 {
  font-size: 12px;
  white-space: nowrap;
}

[open] > summary > svg {
  rotate: 90deg;
}

[open] > summary > span {
  visibility: hidden;
}

.content {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 0 14px 12px;
  overflow-wrap: anywhere;
}

.untitled {
  padding-top: 12px;
}
</style>
