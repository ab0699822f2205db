<script setup lang="ts">
defineProps<{ title: string; subject?: string }>();
</script>

<template>
  <section :aria-label="title">
    <div class="row heading">
      <h3 class="figure">{{ title }}</h3>
      <span class="hint clipped spacer">{{ subject }}</span>
      <slot name="corner" />
    </div>
    <div class="body"><slot /></div>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
  min-width: 0;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.heading {
  height: 32px;
  padding: 4px 12px 0;
}

h3 {
  font-size: 12px;
}

.body {
  position: relative;
  flex: 1;
}

.body > :deep(*) {
  position: absolute;
  inset: 0;
}

.body > :deep(p) {
  padding: 4px 12px;
}

.body > :deep(ol) {
  padding: 0 6px 6px;
  overflow: auto;
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>
