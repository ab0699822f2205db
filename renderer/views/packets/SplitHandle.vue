<script setup lang="ts">
import { dispatchKey } from '../../components/keys';
import { drag } from './drag';

/** The share of its parent's height that lies above it. */
const share = defineModel<number>({ required: true });

const [LEAST_SHARE, MOST_SHARE, KEY_STEP] = [0.15, 0.85, 0.05];

function moveTo(wanted: number): void {
  share.value = Math.max(LEAST_SHARE, Math.min(MOST_SHARE, wanted));
}

function press(event: PointerEvent): void {
  const box = (event.currentTarget as HTMLElement).parentElement?.getBoundingClientRect();
  if (!box) return;
  drag(event, ({ clientY }) => {
    moveTo((clientY - box.top) / box.height);
  });
}

function onKey(event: KeyboardEvent): void {
  dispatchKey(event, {
    ArrowUp: moveTo.bind(null, share.value - KEY_STEP),
    ArrowDown: moveTo.bind(null, share.value + KEY_STEP),
  });
}
</script>

<template>
  <div
    class="handle"
    role="separator"
    aria-label="Height of the list"
    tabindex="0"
    :aria-valuenow="Math.round(share * 100)"
    @pointerdown="press"
    @keydown="onKey"
  />
</template>

<style scoped>
.handle {
  position: relative;
  z-index: 1;
  height: 1px;
  background: var(--line-strong);
  cursor: row-resize;
  touch-action: none;
  user-select: none;
}

.handle::after {
  position: absolute;
  inset: -2px 0 -4px;
  content: '';
}

.handle:is(:hover, :active, :focus-visible) {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
