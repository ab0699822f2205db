<script setup lang="ts">
import { onMounted, ref, useTemplateRef } from 'vue';
import type { MenuItem } from './menu';

const props = defineProps<{ label: string; items: MenuItem[]; at: { x: number; y: number } }>();
const emit = defineEmits<{ close: [] }>();

const menu = useTemplateRef<HTMLElement>('menu');
const opener = document.activeElement;
const place = ref(props.at);

function step(by: number): void {
  const buttons = [...(menu.value?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
  const index = buttons.findIndex((button) => button === document.activeElement);
  buttons.at((index + by) % buttons.length)?.focus();
}

function close(): void {
  if (opener instanceof HTMLElement) opener.focus();
  emit('close');
}

function choose(item: MenuItem): void {
  close();
  item.run();
}

onMounted(() => {
  const { offsetWidth = 0, offsetHeight = 0 } = menu.value ?? {};
  place.value = {
    x: Math.min(props.at.x, innerWidth - offsetWidth - 8),
    y: Math.min(props.at.y, innerHeight - offsetHeight - 8),
  };
  step(1);
});
</script>

<template>
  <Teleport to="body">
    <div class="shield" @pointerdown.self.prevent="close" @contextmenu.prevent>
      <div
        ref="menu"
        class="floating"
        role="menu"
        :aria-label="label"
        :style="{ left: `${place.x}px`, top: `${place.y}px` }"
        @keydown.stop
        @keydown.down.prevent="step(1)"
        @keydown.up.prevent="step(-1)"
        @keydown.esc="close"
        @keydown.tab.prevent="close"
      >
        <template v-for="item in items" :key="item.label">
          <hr v-if="item.startsGroup" />
          <button class="list-button" role="menuitem" :disabled="item.disabled" @click="choose(item)">
            <span class="spacer">{{ item.label }}</span>
            <span class="hint" aria-hidden="true">{{ item.shortcut }}</span>
          </button>
        </template>
      </div>
    </div>
  </Teleport>
</template>

<style scoped>
.shield {
  position: fixed;
  z-index: 20;
  inset: 0;
}

[role='menu'] {
  position: absolute;
  width: max-content;
  min-width: 220px;
  padding: 4px;
}

button {
  gap: 24px;
  padding-inline: 10px;
}

button:disabled {
  opacity: 0.4;
}

hr {
  margin: 4px 0;
  border: 0;
  border-top: 1px solid var(--line);
}
</style>
