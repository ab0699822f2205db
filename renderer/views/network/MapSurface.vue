<script setup lang="ts" generic="Id extends MapId">
import { computed, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { ARROWS, dispatchKey } from '../../components/keys';
import type { Point } from '../../editing/nodes';
import { palette } from '../../style/palette';
import type { Camera } from './map-camera';
import { MapCanvas, type EdgeLook, type MapGestures, type MapId, type NodeLook } from './map-canvas';

/** The part of a map that draws, zooms and takes the keyboard. Its slot lies over the picture. */
const props = defineProps<{
  label: string;
  description: string;
  camera: Camera;
  gestures: MapGestures<Id>;
  /** A function, so that a map which is out of sight never works it out. */
  picture: () => { nodes: NodeLook<Id>[]; edges: EdgeLook<Id>[]; selected: Id[] };
  tip: { at: Point; name: string; figure: string | null } | null;
  sharp: boolean;
  dragging: boolean;
  /** A click places something, and a press does not move a node. */
  placing?: boolean;
  /** Gets the arrow keys first, and says whether it had a use for them. Otherwise they pan. */
  nudge?: (dx: number, dy: number) => boolean;
}>();
defineEmits<{ leave: [] }>();

const PAN_PX = 60;
const container = useTemplateRef<HTMLElement>('container');
const size = computed(() => props.camera.size.value);

const tipPlace = computed(() => {
  const { x, y } = props.tip?.at ?? { x: 0, y: 0 };
  const { width } = size.value;
  return { top: `${y + 16}px`, ...(x > width - 220 ? { right: `${width - x}px` } : { left: `${x + 10}px` }) };
});

function move(dx: number, dy: number): void {
  const { origin } = props.camera.viewport.value;
  if (!props.nudge?.(dx, dy)) props.gestures.pan({ x: origin.x - dx * PAN_PX, y: origin.y - dy * PAN_PX });
}

function onKey(event: KeyboardEvent): void {
  const handlers: Record<string, () => void> = {};
  for (const [key, [dx, dy]] of Object.entries(ARROWS)) {
    handlers[key] = move.bind(null, dx, dy);
    handlers[`Shift+${key}`] = move.bind(null, 10 * dx, 10 * dy);
  }
  dispatchKey(event, handlers);
}

function onWheel(event: WheelEvent): void {
  // A pinch arrives as a wheel with Control held, in far smaller steps.
  const steps = Math.max(-120, Math.min(120, event.deltaY * (event.ctrlKey ? 6 : 1)));
  if (!props.dragging) props.camera.zoom(2 ** (-steps / 360), { x: event.offsetX, y: event.offsetY });
}

let canvas: MapCanvas<Id> | undefined;
let frame = 0;

function draw(): void {
  cancelAnimationFrame(frame);
  frame = 0;
  const { nodes, edges, selected } = props.picture();
  const { viewport, settledPxPerM } = props.camera;
  canvas?.show(nodes, edges, new Set(selected));
  canvas?.frame(viewport.value.origin, viewport.value.pxPerM / settledPxPerM.value);
}

function drawSoon(): void {
  frame ||= requestAnimationFrame(draw);
}

onMounted(() => {
  if (container.value) canvas = new MapCanvas(container.value, palette.value, props.gestures, props.sharp);
});
onBeforeUnmount(() => {
  cancelAnimationFrame(frame);
  canvas?.destroy();
});
// While another view shows, the map has no size, and updates cost it nothing.
watch(() => size.value.width > 0 && [props.picture(), props.camera.viewport.value], drawSoon);
// A refused drop changes nothing in the picture, and yet the nodes have to go back.
watch(() => props.dragging, drawSoon);
// Once the camera has fitted the new size, and at once: else the old picture is painted in it first, cut off.
watch(
  size,
  ({ width }) => {
    canvas?.resize();
    if (width > 0) draw();
  },
  { flush: 'post' },
);
watch(palette, (colours) => canvas?.setColours(colours));
watch(
  () => props.placing,
  (placing) => canvas?.setDraggable(!placing),
);

defineExpose({ container });
</script>

<template>
  <div class="map">
    <div
      ref="container"
      class="canvas"
      :class="{ placing, pointing: tip }"
      role="application"
      :aria-label="label"
      :aria-description="description"
      tabindex="0"
      @keydown="onKey"
      @wheel.prevent="onWheel"
      @click="container?.focus({ focusVisible: false })"
      @mouseleave="$emit('leave')"
      @contextmenu.prevent
    />
    <div class="ring" />
    <slot />
    <div v-if="tip && !dragging" class="tip floating row" :style="tipPlace">
      <span class="clipped">{{ tip.name }}</span><span class="muted figure">{{ tip.figure }}</span>
    </div>
  </div>
</template>

<style scoped>
.map,
.ring {
  position: absolute;
  inset: 0;
  overflow: hidden;
}

.canvas {
  position: relative;
  height: 100%;
  outline: 0;
}

.pointing {
  cursor: pointer;
}

.placing {
  cursor: crosshair;
}

.ring,
.tip {
  pointer-events: none;
}

.canvas:focus-visible + .ring {
  box-shadow: inset 0 0 0 1px var(--view-ring);
}

.tip {
  position: absolute;
  max-width: 320px;
  padding: 3px 8px;
  font-size: 12px;
}
</style>
