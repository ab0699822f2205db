<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { ref } from 'vue';
import { isDialogOpen } from '../components/keys';
import EmptyState from '../components/EmptyState.vue';
import { useFiles } from '../stores/files';

const files = useFiles();
const hovering = ref(false);

/** Left alone, the browser would leave the page for the file. */
function claim(event: DragEvent): boolean {
  const carriesFiles = event.dataTransfer?.types.includes('Files') ?? false;
  if (carriesFiles) event.preventDefault();
  return carriesFiles && !isDialogOpen();
}

addEventListener('dragover', (event) => (hovering.value = claim(event)));
addEventListener('dragleave', (event) => {
  if (!event.relatedTarget) hovering.value = false;
});
addEventListener('drop', (event) => {
  hovering.value = false;
  const file = event.dataTransfer?.files[0];
  if (claim(event) && file) void files.openFile(file);
});
</script>

<template>
  <div v-if="hovering" class="target">
    <EmptyState
      :icon="FileUp"
      title="Drop to open"
      text="A capture, a project, a Cooja simulation, a K7 trace, or a table of positions or links."
    />
  </div>
</template>

<style scoped>
.target {
  position: fixed;
  z-index: 30;
  inset: 10px;
  display: flex;
  border: 2px dashed var(--accent);
  border-radius: var(--radius-large);
  background: color-mix(in srgb, var(--surface) 92%, transparent);
  pointer-events: none;
}
</style>
