<script setup lang="ts">
import { computed } from 'vue';
import { drag } from './drag';

/** A browser cannot make an element as tall as two million rows, so the list has a scrollbar of its own. */
const props = defineProps<{ top: number; lastTop: number; heightRows: number; heightPx: number }>();
const emit = defineEmits<{ move: [top: number] }>();

const LEAST_THUMB_PX = 28;

const thumbPx = computed(() =>
  Math.max(LEAST_THUMB_PX, (props.heightPx * props.heightRows) / (props.lastTop + props.heightRows)),
);
const travelPx = computed(() => Math.max(1, props.heightPx - thumbPx.value));
const thumbTopPx = computed(() => (travelPx.value * props.top) / props.lastTop);

/** A press beside the thumb brings it there: paging would get nowhere in a list this long. */
function press(event: PointerEvent): void {
  if (event.button !== 0) return;
  const trackTopPx = (event.currentTarget as HTMLElement).getBoundingClientRect().top;
  const onThumb = event.target !== event.currentTarget;
  const gripPx = onThumb ? event.clientY - trackTopPx - thumbTopPx.value : thumbPx.value / 2;
  const move = ({ clientY }: PointerEvent): void => {
    emit('move', ((clientY - trackTopPx - gripPx) / travelPx.value) * props.lastTop);
  };
  if (!onThumb) move(event);
  drag(event, move);
}
</script>

<template>
  <div class="track" aria-hidden="true" @pointerdown.stop="press">
    <div class="thumb" :style="{ height: `${thumbPx}px`, translate: `0 ${thumbTopPx}px` }" />
  </div>
</template>

<style scoped>
.track {
  position: absolute;
  inset: 0 0 0 auto;
  width: 13px;
}

.thumb {
  border: 3px solid transparent;
  border-radius: 7px;
  background: var(--line-strong) padding-box;
}

.track:is(:hover, :active) .thumb {
  background-color: var(--faint);
}
</style>
