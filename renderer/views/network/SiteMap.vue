<script setup lang="ts">
import { computed, toRef, useTemplateRef, watch } from 'vue';
import { radioOf } from '../../../shared/model/defaults';
import { formatRatio } from '../../../shared/units';
import { useElementSize } from '../../components/element-size';
import { roundStep } from '../../components/round-step';
import { joins } from '../../editing/links';
import { useMoves } from '../../stores/moves';
import { usePlaces } from '../../stores/places';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import type { ColourBy } from './colour-scales';
import { useEdgeLooks } from './edge-looks';
import { EVENTS_PX } from './latest-events';
import { useLiveLinks } from './live-links';
import { LARGE_SITE_NODES, useCamera } from './map-camera';
import { useMapGestures, type Tool } from './map-gestures';
import MapEvents from './MapEvents.vue';
import MapLegend from './MapLegend.vue';
import MapMenu from './MapMenu.vue';
import MapSurface from './MapSurface.vue';
import { useNodeLooks } from './node-looks';
import { toScreen } from './viewport';

const props = defineProps<{ tool: Tool; colourBy: ColourBy }>();

const NUDGE_PX = 8;
const FINEST_NUDGE_M = 0.01;
const TOOL_HINTS: Record<Tool, string> = {
  select: '',
  node: 'Click to place a node. Press Esc when you are done.',
  link: 'Click one node, then the other. Press Esc when you are done.',
};

const [project, selection, places, run] = [useProject(), useSelection(), usePlaces(), useRun()];
const moves = useMoves();
const surface = useTemplateRef<{ container: HTMLElement | null }>('surface');
const container = computed(() => surface.value?.container ?? null);
const camera = useCamera(useElementSize(container), {
  places: () => places.drawn,
  chosen: () => selection.nodeId,
  coveredPx: () => (run.active ? EVENTS_PX : 0),
});
const { viewport, settledPxPerM, centre, fit, zoom } = camera;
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
  const { x, y } = toScreen(viewport.value, dragged.value?.get(id) ?? places.drawnAt(id));
  return { cx: x, cy: y, r: radioOf(project.current).rangeM * pxPerM.value };
});
const rubberBand = computed(() => {
  if (linkFrom.value === null || !hovered.value) return null;
  const from = toScreen(viewport.value, places.drawnAt(linkFrom.value));
  return { x1: from.x, y1: from.y, x2: hovered.value.at.x, y2: hovered.value.at.y };
});
const tip = computed(() => {
  const { target, at } = hovered.value ?? {};
  if (!target || !at || menu.value) return null;
  if (target.kind === 'node') {
    return { at, name: project.nameOf(target.id), figure: nodes.captionOf(target.id) };
  }
  const pdr = links.value.find(joins(target.a, target.b))?.pdr ?? null;
  return { at, name: [target.a, target.b].map(project.nameOf).join(' – '), figure: formatRatio(pdr) };
});

/** Arrow keys move the selected nodes by a round distance that suits the zoom. */
function nudge(dx: number, dy: number): boolean {
  const ids = selection.nodeIds;
  const stepM = Math.max(FINEST_NUDGE_M, roundStep(NUDGE_PX / pxPerM.value));
  const moved = ids.map(
    (id) => [id, { x: places.of(id).x + dx * stepM, y: places.of(id).y + dy * stepM }] as const,
  );
  if (ids.length > 0) places.moveByHand(new Map(moved), `nudge ${ids.join()}`);
  return ids.length > 0;
}

function onEnter({ target }: KeyboardEvent): void {
  if (props.tool === 'node' && target === container.value) addNodeAt(centre());
}

// A layout arrives after the map first shows.
watch(
  () => places.madeUp && places.all.size > 0,
  (laidOut) => {
    if (laidOut) fit();
  },
);

// Only a run's moves count here: the map must not jump when the user drops a node.
watch(
  () => moves.places,
  ({ size }) => {
    camera.keepInSight(size > 0 ? Infinity : 1);
  },
);

function focus(): void {
  container.value?.focus({ preventScroll: true });
}

defineExpose({ zoom, fit, focus });
</script>

<template>
  <MapSurface
    ref="surface"
    label="Map of the site"
    description="Press / to find and select a node; arrow keys move it."
    :camera="camera"
    :gestures="gestures"
    :picture="() => ({ nodes: nodes.looks.value, edges, selected: selection.nodeIds })"
    :tip="tip"
    :sharp="project.nodes.size < LARGE_SITE_NODES"
    :dragging="dragged !== null"
    :placing="tool !== 'select'"
    :nudge="nudge"
    @keydown.enter.exact="onEnter"
    @leave="hovered = null"
  >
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
    <MapMenu
      v-if="menu && container"
      :pointing="menu"
      :map="container"
      @add-node="addNodeAt"
      @fit="fit"
      @close="menu = null"
    />
  </MapSurface>
</template>

<style scoped>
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

circle {
  stroke-opacity: 0.5;
}

line {
  stroke-width: 2;
}

.tool-hint {
  position: absolute;
  top: 8px;
  left: 50%;
  background: var(--accent-soft);
  color: var(--accent);
  translate: -50%;
  pointer-events: none;
}
</style>
