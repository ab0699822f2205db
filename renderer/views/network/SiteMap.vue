<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, toRef, useTemplateRef, watch } from 'vue';
import { radioOf } from '../../../shared/model/defaults';
import { formatRatio } from '../../../shared/units';
import { useElementSize } from '../../components/element-size';
import { dispatchKey } from '../../components/keys';
import { roundStep } from '../../components/round-step';
import { joins } from '../../editing/links';
import { usePlaces } from '../../stores/places';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { palette } from '../../style/palette';
import type { ColourBy } from './colour-scales';
import { useEdgeLooks } from './edge-looks';
import { useLiveLinks } from './live-links';
import { LARGE_SITE_NODES, useCamera } from './map-camera';
import { MapCanvas } from './map-canvas';
import { useMapGestures, type Tool } from './map-gestures';
import MapEvents from './MapEvents.vue';
import MapLegend from './MapLegend.vue';
import MapMenu from './MapMenu.vue';
import { useNodeLooks } from './node-looks';
import { toScreen } from './viewport';

const props = defineProps<{ tool: Tool; colourBy: ColourBy }>();

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] } as const;
const NUDGE_PX = 8;
const FINEST_NUDGE_M = 0.01;
const PAN_PX = 60;
const TOOL_HINTS: Record<Tool, string> = {
  select: '',
  node: 'Click to place a node. Press Esc when you are done.',
  link: 'Click one node, then the other. Press Esc when you are done.',
};

const [project, selection, places] = [useProject(), useSelection(), usePlaces()];
const container = useTemplateRef<HTMLElement>('container');
const size = useElementSize(container);
const { viewport, settledPxPerM, centre, fit, zoom } = useCamera(size);
const pxPerM = computed(() => viewport.value.pxPerM);
const { gestures, hovered, menu, dragged, linkFrom, addNodeAt } = useMapGestures(
  toRef(props, 'tool'),
  viewport,
);

const links = useLiveLinks(dragged);
const nodes = useNodeLooks(toRef(props, 'colourBy'), settledPxPerM);
const edges = useEdgeLooks(toRef(props, 'colourBy'), links);

const rangeRing = computed(() => {
  const id = dragged.value?.size === 1 ? [...dragged.value.keys()][0] : selection.nodeId;
  if (id === null || id === undefined || project.current.links || places.madeUp) return null;
  const { x, y } = toScreen(viewport.value, dragged.value?.get(id) ?? places.of(id));
  return { cx: x, cy: y, r: radioOf(project.current).rangeM * pxPerM.value };
});
const rubberBand = computed(() => {
  if (linkFrom.value === null || !hovered.value) return null;
  const from = toScreen(viewport.value, places.of(linkFrom.value));
  return { x1: from.x, y1: from.y, x2: hovered.value.at.x, y2: hovered.value.at.y };
});
const tip = computed(() => {
  const { target, at } = hovered.value ?? {};
  if (!target || !at || dragged.value || menu.value) return null;
  const flipped = at.x > size.value.width - 220;
  const style = {
    top: `${at.y + 16}px`,
    [flipped ? 'right' : 'left']: `${flipped ? size.value.width - at.x : at.x + 10}px`,
  };
  if (target.kind === 'node') {
    return { style, name: project.nameOf(target.id), figure: nodes.captionOf(target.id) };
  }
  const pdr = links.value.find(joins(target.a, target.b))?.pdr ?? null;
  return { style, name: [target.a, target.b].map(project.nameOf).join(' – '), figure: formatRatio(pdr) };
});

/** Arrow keys move the selected nodes by a round distance that suits the zoom; with none selected they pan. */
function nudge(dx: number, dy: number): void {
  const ids = selection.nodeIds;
  const { origin } = viewport.value;
  const stepM = Math.max(FINEST_NUDGE_M, roundStep(NUDGE_PX / pxPerM.value));
  const moved = ids.map(
    (id) => [id, { x: places.of(id).x + dx * stepM, y: places.of(id).y + dy * stepM }] as const,
  );
  if (ids.length > 0) places.move(new Map(moved), `nudge ${ids.join()}`);
  else gestures.pan({ x: origin.x - dx * PAN_PX, y: origin.y - dy * PAN_PX });
}

function onKey(event: KeyboardEvent): void {
  const handlers: Record<string, () => void> = {};
  for (const [key, [dx, dy]] of Object.entries(ARROWS)) {
    handlers[key] = nudge.bind(null, dx, dy);
    handlers[`Shift+${key}`] = nudge.bind(null, 10 * dx, 10 * dy);
  }
  if (props.tool === 'node') handlers.Enter = addNodeAt.bind(null, centre());
  dispatchKey(event, handlers);
}

function onWheel(event: WheelEvent): void {
  // A pinch arrives as a wheel with Control held, in far smaller steps.
  const steps = Math.max(-120, Math.min(120, event.deltaY * (event.ctrlKey ? 6 : 1)));
  if (!dragged.value) zoom(2 ** (-steps / 360), { x: event.offsetX, y: event.offsetY });
}

let canvas: MapCanvas | undefined;
let frame = 0;

function drawSoon(): void {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    canvas?.show(nodes.looks.value, edges.value, new Set(selection.nodeIds));
    canvas?.frame(viewport.value.origin, pxPerM.value / settledPxPerM.value);
  });
}

onMounted(() => {
  const sharp = project.nodes.size < LARGE_SITE_NODES;
  if (container.value) canvas = new MapCanvas(container.value, palette.value, gestures, sharp);
});
onBeforeUnmount(() => {
  cancelAnimationFrame(frame);
  canvas?.destroy();
});
// While another view shows, the map has no size, and a run's updates cost it nothing.
watch(
  () => size.value.width > 0 && [nodes.looks.value, edges.value, viewport.value, selection.current],
  drawSoon,
);
// A refused drop changes nothing in the project, and yet the nodes have to go back.
watch(() => dragged.value === null, drawSoon);
watch(size, () => canvas?.resize());
watch(palette, (colours) => canvas?.setColours(colours));
watch(
  () => props.tool,
  (tool) => canvas?.setDraggable(tool === 'select'),
);

function focus(): void {
  container.value?.focus({ preventScroll: true });
}

defineExpose({ zoom, fit, focus });
</script>

<template>
  <div class="map">
    <div
      ref="container"
      class="canvas"
      :class="{ placing: tool !== 'select', pointing: hovered?.target }"
      role="application"
      aria-label="Map of the site"
      aria-description="Press / to find and select a node; arrow keys move it."
      tabindex="0"
      @keydown="onKey"
      @wheel.prevent="onWheel"
      @click="container?.focus({ focusVisible: false })"
      @mouseleave="hovered = null"
      @contextmenu.prevent
    />
    <svg aria-hidden="true">
      <circle v-if="rangeRing" v-bind="rangeRing" />
      <line v-if="rubberBand" v-bind="rubberBand" />
    </svg>
    <MapEvents />
    <p v-if="TOOL_HINTS[tool]" class="tool-hint chip">{{ TOOL_HINTS[tool] }}</p>
    <MapLegend
      v-if="project.nodes.size > 0"
      :any-cut-off="nodes.cutOff.value.size > 0"
      :colour-by="colourBy"
      :px-per-m="pxPerM"
      :hidden-links="links.length - edges.length"
    />
    <div v-if="tip" class="tip floating row" :style="tip.style">
      <span class="clipped">{{ tip.name }}</span><span class="muted figure">{{ tip.figure }}</span>
    </div>
    <MapMenu
      v-if="menu && container"
      :pointing="menu"
      :map="container"
      @add-node="addNodeAt"
      @fit="fit"
      @close="menu = null"
    />
  </div>
</template>

<style scoped>
.map {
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

svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: var(--accent);
  fill-opacity: 0.04;
  stroke: var(--accent);
  stroke-dasharray: 4 4;
  pointer-events: none;
}

.canvas:focus-visible + svg {
  box-shadow: inset 0 0 0 1px var(--view-ring);
}

circle {
  stroke-opacity: 0.5;
}

line {
  stroke-width: 2;
}

.tool-hint,
.tip {
  position: absolute;
  pointer-events: none;
}

.tool-hint {
  top: 8px;
  left: 50%;
  background: var(--accent-soft);
  color: var(--accent);
  translate: -50%;
}

.tip {
  max-width: 320px;
  padding: 3px 8px;
  font-size: 12px;
}
</style>
