<script setup lang="ts">
import { ChevronDown, PanelRight, Redo2, Undo2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import iconUrl from '../../resources/icon.svg?no-inline';
import IconButton from '../components/IconButton.vue';
import PopupMenu from '../components/PopupMenu.vue';
import { useFiles } from '../stores/files';
import { useProject } from '../stores/project';
import { useWorkspace } from '../stores/workspace';
import { menuItemOf, useCommands, type CommandId } from './commands';
import RunControls from './RunControls.vue';

const project = useProject();
const workspace = useWorkspace();
const commands = useCommands();

const FILE_MENU = [
  ['new', 'open', 'import'],
  useFiles().onDesktop ? (['save', 'save-as'] as const) : (['save', 'save-as', 'download'] as const),
  ['export-csv', 'export-json'],
  ['notes', 'close'],
] as const satisfies readonly (readonly CommandId[])[];

const menuAt = ref<{ x: number; y: number } | null>(null);
const items = computed(() =>
  FILE_MENU.flatMap((group, g) =>
    group.map((id, i) => ({ ...menuItemOf(commands[id]), startsGroup: g > 0 && i === 0 })),
  ),
);

function openMenu(event: MouseEvent): void {
  const { left, bottom } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  menuAt.value = { x: left, y: bottom + 4 };
}
</script>

<template>
  <header>
    <div class="row side">
      <img :src="iconUrl" alt="" width="22" height="22" />
      <button class="button quiet" aria-haspopup="menu" :aria-expanded="menuAt !== null" @click="openMenu">
        File <ChevronDown :size="13" class="muted" />
      </button>
      <PopupMenu v-if="menuAt" label="File" :items="items" :at="menuAt" @close="menuAt = null" />
      <IconButton
        :icon="Undo2"
        label="Undo"
        :tip="project.undoLabel ? `Undo: ${project.undoLabel}` : 'Nothing to undo'"
        :disabled="project.undoLabel === null"
        @click="project.undo"
      />
      <IconButton
        :icon="Redo2"
        label="Redo"
        :tip="project.redoLabel ? `Redo: ${project.redoLabel}` : 'Nothing to redo'"
        :disabled="project.redoLabel === null"
        @click="project.redo"
      />
      <h1 class="clipped" :title="project.path ?? 'Not saved to a file yet'">{{ project.title }}</h1>
      <span v-if="project.unsaved" class="chip muted">Unsaved</span>
    </div>
    <RunControls />
    <IconButton
      :icon="PanelRight"
      label="Inspector"
      tip="Show or hide the inspector (I)"
      :aria-pressed="workspace.inspectorOpen"
      @click="commands.inspector.run"
    />
  </header>
</template>

<style scoped>
header {
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  height: 44px;
  padding: 0 8px 0 23px;
  border-bottom: 1px solid var(--line);
  background: var(--chrome);
}

.side {
  flex: 1;
  gap: 2px;
  min-width: 0;
}

img {
  margin-right: 22px;
}

h1 {
  margin: 0 6px 0 8px;
  padding-left: 14px;
  border-left: 1px solid var(--line-strong);
}
</style>
