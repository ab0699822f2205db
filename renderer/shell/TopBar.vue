<script setup lang="ts">
import { ChevronDown, PanelRight } from '@lucide/vue';
import { computed, ref } from 'vue';
import iconUrl from '../../resources/icon.svg?no-inline';
import IconButton from '../components/IconButton.vue';
import PopupMenu from '../components/PopupMenu.vue';
import { useWorkspace } from '../stores/workspace';
import { currentCommands, menuItemOf, type CommandId } from './commands';

/** `menu` holds the groups of the file menu that follow the ways in. */
const props = defineProps<{ menu: CommandId[][]; name: string; path: string | null; unsaved: boolean }>();

const WAYS_IN: CommandId[] = ['new', 'open', 'import', 'open-capture', 'connect-sniffer'];
const workspace = useWorkspace();

const menuAt = ref<{ x: number; y: number } | null>(null);
const items = computed(() => {
  const commands = currentCommands();
  return [WAYS_IN, ...props.menu].flatMap((group, g) =>
    group
      .flatMap((id) => commands[id] ?? [])
      .map((command, i) => ({ ...menuItemOf(command), startsGroup: g > 0 && i === 0 })),
  );
});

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
      <slot name="tools" />
      <h1 class="clipped" :title="path ?? name">{{ name }}</h1>
      <span v-if="unsaved" class="chip muted">Unsaved</span>
    </div>
    <slot />
    <IconButton
      :icon="PanelRight"
      label="Inspector"
      tip="Show or hide the inspector (I)"
      :aria-pressed="workspace.inspectorOpen"
      @click="workspace.inspectorOpen = !workspace.inspectorOpen"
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
