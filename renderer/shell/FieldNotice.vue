<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref } from 'vue';
import { useMessages } from '../stores/messages';

/** Why an entry was refused, beside its field. It floats, as a table's row or a panel's edge would clip it. */
const props = defineProps<{ field: HTMLElement; text: string }>();

const WIDTH_PX = 260;
const ROOM_BELOW_PX = 70;
const messages = useMessages();
const place = ref('');
let frame = 0;

/** No event tells of every way in which a field can move or go away. */
function follow(): void {
  if (!props.field.isConnected) {
    messages.dismiss();
    return;
  }
  const { top, right, bottom } = props.field.getBoundingClientRect();
  const side =
    bottom + ROOM_BELOW_PX < innerHeight ? `top: ${bottom + 4}` : `bottom: ${innerHeight - top + 4}`;
  place.value = `${side}px; right: ${innerWidth - Math.max(right, WIDTH_PX)}px; max-width: ${WIDTH_PX}px`;
  frame = requestAnimationFrame(follow);
}

onMounted(follow);
onBeforeUnmount(() => {
  cancelAnimationFrame(frame);
});
</script>

<template>
  <div class="floating" role="alert" :style="place">{{ text }}</div>
</template>

<style scoped>
div {
  position: fixed;
  z-index: 10;
  padding: 5px 9px;
  border-color: var(--danger);
  background: var(--danger-soft);
  font-size: 12px;
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
