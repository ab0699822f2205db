<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import type { Address } from '../../../shared/model/packets';
import { counted } from '../../../shared/units';
import { useElementSize } from '../../components/element-size';
import type { Point } from '../../editing/nodes';
import { useCapture } from '../../stores/capture';
import { useObserved } from '../../stores/observed';
import LegendStrip from '../network/LegendStrip.vue';
import { LARGE_SITE_NODES, useCamera } from '../network/map-camera';
import type { MapGestures, Pointing } from '../network/map-canvas';
import MapSurface from '../network/MapSurface.vue';
import { toSite } from '../network/viewport';
import { edgesOf } from './observed-edges';
import { captionOf, edgeLooks, useObservedNodeLooks } from './observed-looks';
import { RETRY_SCALE, type ObservedScale } from './scales';

const props = defineProps<{ scale: ObservedScale }>();

const LIVE_SLACK = 1.5;

const [capture, observed] = [useCapture(), useObserved()];
const surface = useTemplateRef<{ container: HTMLElement | null }>('surface');
const container = computed(() => surface.value?.container ?? null);
const hovered = shallowRef<Pointing<Address> | null>(null);
const dragged = shallowRef<Map<Address, Point> | null>(null);
/** A node that the user has moved stays there, whatever the application draws next. */
const moved = shallowRef(new Map<Address, Point>());

/** Of all nodes, also those not yet heard at the slider's time, so that the picture keeps its frame. */
const places = computed(() => new Map([...Object.entries(capture.positions), ...moved.value]));
const camera = useCamera(useElementSize(container), {
  places: () => places.value,
  chosen: () => observed.selectedIds[0],
});
const nodes = useObservedNodeLooks(() => props.scale, places, camera.settledPxPerM);
const pairs = computed(() => edgesOf(observed.network));
const edges = computed(() => edgeLooks(pairs.value, props.scale === RETRY_SCALE));
const states = computed(() => new Set(observed.network.nodes.map(({ state }) => state)));
const anyRinged = computed(() =>
  observed.network.nodes.some(({ address, state }) => state !== 'silent' && observed.flagged.has(address)),
);

const tip = computed(() => {
  const { target, at } = hovered.value ?? {};
  if (!target || !at) return null;
  if (target.kind === 'node') {
    const node = observed.nodes.get(target.id);
    return node ? { at, name: node.address, figure: captionOf(node, props.scale) } : null;
  }
  const rate = pairs.value.find(({ a, b }) => a === target.a && b === target.b)?.retryRate ?? null;
  const name = [target.a, target.b].map(observed.shortNameOf).join(' – ');
  return { at, name, figure: rate === null ? null : `${RETRY_SCALE.format(rate)} retries` };
});

const gestures: MapGestures<Address> = {
  tap(target) {
    if (target?.kind !== 'node') observed.select(target);
  },
  hover: (target, at) => (hovered.value = { target, at }),
  pan: (origin) => (camera.viewport.value = { ...camera.viewport.value, origin }),
  selectNodes(ids) {
    if (ids.length > 0 || observed.selectedIds.length > 0) observed.selectNodes(ids);
  },
  drag: (positions) => (dragged.value = positions.size > 0 ? positions : dragged.value),
  drop() {
    const dropped = [...(dragged.value ?? [])].map(
      ([id, at]) => [id, toSite(camera.viewport.value, at)] as const,
    );
    moved.value = new Map([...moved.value, ...dropped]);
    dragged.value = null;
  },
};

watch([() => capture.positions, camera.size], (_, [before]) => {
  if (dragged.value || moved.value.size > 0) return;
  // Live frames move the camera as seldom as they can, once there are two nodes to give it a scale.
  camera.keepInSight(capture.source?.live && Object.keys(before).length > 1 ? LIVE_SLACK : 0);
});

defineExpose({ zoom: camera.zoom, fit: camera.fit, focus: () => container.value?.focus() });
</script>

<template>
  <MapSurface
    ref="surface"
    label="Map of the observed network"
    description="Press / to find and select a node."
    :camera="camera"
    :gestures="gestures"
    :picture="() => ({ nodes, edges, selected: observed.selectedIds })"
    :tip="tip"
    :sharp="places.size < LARGE_SITE_NODES"
    :dragging="dragged !== null"
    @leave="hovered = null"
  >
    <LegendStrip
      v-if="observed.nodes.size > 0"
      :scale="scale"
      uncoloured="none"
      :keys="{
        root: 'Root',
        parent: 'To parent',
        link: 'Other link',
        weak: 'Many retries',
        down: states.has('silent') && 'Silent',
        scanning: states.has('unheard') && 'Not heard',
        flagged: anyRinged && 'In a finding',
      }"
    >
      <p>Not to scale</p>
      <p v-if="pairs.length > edges.length">
        {{ counted(pairs.length - edges.length, 'more link') }}: select a node to see its own
      </p>
    </LegendStrip>
  </MapSurface>
</template>
