<script setup lang="ts">
defineProps<{ name: string; kind: string }>();
</script>

<template>
  <aside aria-label="Inspector">
    <div class="row heading">
      <h2 class="clipped" :title="name">{{ name }}</h2>
      <span class="hint figure spacer">{{ kind }}</span>
      <slot name="buttons" />
    </div>
    <div class="sections"><slot /></div>
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(272px, 21vw, 320px);
  border-left: 1px solid var(--line);
  background: var(--chrome);
}

.heading {
  flex: none;
  gap: 0;
  height: var(--bar-height);
  padding: 0 8px 0 14px;
  border-bottom: 1px solid var(--line);
}

h2 {
  margin-right: 8px;
}

.sections {
  position: relative;
  overflow: hidden auto;
}
</style>
