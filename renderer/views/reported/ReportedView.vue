<script setup lang="ts">
import { Search } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import { pairKey } from '../../../shared/model/project';
import { counted } from '../../../shared/units';
import { useElementSize } from '../../components/element-size';
import { formatRssi } from '../../components/formats';
import SearchPicker from '../../components/SearchPicker.vue';
import { useViewKeys } from '../../components/view-keys';
import { useControl } from '../../stores/control';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import LegendStrip from '../network/LegendStrip.vue';
import { LARGE_SITE_NODES, useCamera, type MapHandle } from '../network/map-camera';
import type { MapGestures, Pointing } from '../network/map-canvas';
import MapFrame from '../network/MapFrame.vue';
import MapSurface from '../network/MapSurface.vue';
import { useReportedLooks } from './reported-looks';
import { REPORTED_SCALES, type ReportedColourBy } from './scales';

const SLACK = 1.5;

const [control, project, selection] = [useControl(), useProject(), useSelection()];
const surface = useTemplateRef<{ container: HTMLElement | null }>('surface');
const finder = useTemplateRef<{ focus: () => void }>('finder');
const container = computed(() => surface.value?.container ?? null);
const colourBy = ref<ReportedColourBy>('battery');
const hovered = shallowRef<Pointing<NodeId> | null>(null);

const camera = useCamera(useElementSize(container), {
  places: () => control.places,
  chosen: () => selection.nodeId,
});
const map: MapHandle = { ...camera, focus: () => container.value?.focus() };
const { nodes, edges, captionOf } = useReportedLooks(() => colourBy.value, camera.settledPxPerM);
const all = computed(() => [...control.nodes.values()]);

const tip = computed(() => {
  const { target, at } = hovered.value ?? {};
  if (!target || !at) return null;
  if (target.kind === 'node') {
    const node = control.nodes.get(target.id);
    return node ? { at, name: project.nameOf(node.id), figure: captionOf(node) } : null;
  }
  const rssi = control.links.get(pairKey(target.a, target.b))?.rssi ?? null;
  return { at, name: [target.a, target.b].map(project.nameOf).join(' – '), figure: formatRssi(rssi) };
});

const gestures: MapGestures<NodeId> = {
  tap(target) {
    if (target?.kind !== 'node') selection.select(target);
  },
  hover: (target, at) => (hovered.value = { target, at }),
  pan: (origin) => (camera.viewport.value = { ...camera.viewport.value, origin }),
  selectNodes(ids) {
    if (ids.length > 0 || selection.nodeIds.length > 0) selection.selectNodes(ids);
  },
};

function choices(): { id: NodeId; name: string; hint: string }[] {
  return all.value.map(({ id, state }) => ({
    id,
    name: project.nameOf(id),
    hint: state === 'reporting' ? String(id) : state,
  }));
}

function found(id: NodeId): void {
  selection.selectNodes([id]);
  map.focus();
}

watch([() => control.places, camera.size], (_, [before]) => {
  camera.keepInSight(before.size > 1 ? SLACK : 0);
});
useViewKeys(() => ({ '/': () => finder.value?.focus() }));
</script>

<template>
  <MapFrame v-model="colourBy" subject="network" :scales="REPORTED_SCALES" :camera="map">
    <template #finder>
      <SearchPicker
        ref="finder"
        label="Find a node"
        placeholder="Find a node"
        :choices="choices"
        no-match="No node has that name or number."
        @pick="found"
      >
        <Search :size="14" class="muted" />
      </SearchPicker>
    </template>
    <MapSurface
      ref="surface"
      label="Map of the live network"
      description="Press / to find and select a node."
      :camera="camera"
      :gestures="gestures"
      :picture="() => ({ nodes, edges, selected: selection.nodeIds })"
      :tip="tip"
      :sharp="project.nodes.size < LARGE_SITE_NODES"
      :dragging="false"
      @leave="hovered = null"
    >
      <LegendStrip
        :scale="REPORTED_SCALES[colourBy]"
        :keys="{
          root: 'Sink',
          route: 'Route',
          link: 'Other link',
          down: all.some(({ state }) => state === 'silent') && 'Silent',
          scanning: all.some(({ state }) => state === 'missing') && 'Missing',
          flagged:
            all.some(({ id, state }) => state === 'reporting' && !project.nodes.has(id)) &&
            'Not in the project',
        }"
      >
        <p>Links as reported; places from the project</p>
        <p v-if="control.places.size > 0 && control.links.size > edges.length">
          {{ counted(control.links.size - edges.length, 'more link') }}: select a node to see its own
        </p>
      </LegendStrip>
    </MapSurface>
  </MapFrame>
</template>
