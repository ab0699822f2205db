<script setup lang="ts">
import { Keyboard } from '@lucide/vue';
import IconButton from '../components/IconButton.vue';
import { useWorkspace } from '../stores/workspace';
import type { View } from '../views';

defineProps<{ views: View[]; current?: string }>();
const workspace = useWorkspace();
</script>

<template>
  <nav aria-label="Views">
    <button
      v-for="(view, i) in views"
      :key="view.id"
      class="tab"
      :aria-current="view.id === current ? 'page' : undefined"
      :title="`${view.title} (${i + 1})`"
      @click="workspace.showView(view.id)"
    >
      <component :is="view.icon" :size="19" :stroke-width="1.75" />
      {{ view.title }}
    </button>
    <span class="spacer" />
    <IconButton
      :icon="Keyboard"
      label="Keyboard shortcuts"
      tip="Keyboard shortcuts (?)"
      @click="workspace.sheet = 'shortcuts'"
    />
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 2px;
  padding: 6px 4px 3px;
  border-right: 1px solid var(--line);
  background: var(--chrome);
}

.tab {
  display: grid;
  gap: 3px;
  justify-items: center;
  width: 60px;
  padding: 8px 0 6px;
  border-radius: var(--radius);
  color: var(--muted);
  font-size: 11px;
  font-weight: 500;
}

.tab:hover {
  background: var(--hover);
}

.tab[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
