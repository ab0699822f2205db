<script setup lang="ts">
import { CirclePlus, Link2, Maximize, MousePointer2, Search, Waypoints, ZoomIn, ZoomOut } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import EmptyState from '../../components/EmptyState.vue';
import IconButton from '../../components/IconButton.vue';
import NodePicker from '../../components/NodePicker.vue';
import SelectInput from '../../components/SelectInput.vue';
import { useViewKeys } from '../../components/view-keys';
import { useActions } from '../../stores/actions';
import { useFiles } from '../../stores/files';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';
import type { Tool } from './map-gestures';
import SiteMap from './SiteMap.vue';

const TOOLS = [
  { id: 'select', label: 'Select', key: 'V', icon: MousePointer2 },
  { id: 'node', label: 'Add node', key: 'N', icon: CirclePlus },
  { id: 'link', label: 'Link', key: 'L', icon: Link2 },
] as const;
const COLOUR_OPTIONS = Object.entries(COLOUR_SCALES).map(([value, { label }]) => ({
  value: value as ColourBy,
  label,
}));
const ZOOM_STEP = 1.4;

const [project, selection, actions, files] = [useProject(), useSelection(), useActions(), useFiles()];
const map = useTemplateRef<{ zoom: (factor: number) => void; fit: () => void; focus: () => void }>('map');
const finder = useTemplateRef<{ focus: () => void }>('finder');
const tool = ref<Tool>('select');
const colourBy = ref<ColourBy>('load');
const empty = computed(() => project.nodes.size === 0 && tool.value !== 'node');

function useTool(next: Tool): void {
  tool.value = next;
  map.value?.focus();
}

function link(): void {
  const [a, b, third] = selection.nodeIds;
  if (a !== undefined && b !== undefined && third === undefined) actions.link(a, b);
  else useTool('link');
}

function found(id: NodeId, extend: boolean): void {
  selection.selectNodes([...new Set([...(extend ? selection.nodeIds : []), id])]);
  map.value?.focus();
}

const zoomIn = (): void => map.value?.zoom(ZOOM_STEP);
const zoomOut = (): void => map.value?.zoom(1 / ZOOM_STEP);
const fit = (): void => map.value?.fit();

useViewKeys(() => ({
  V: useTool.bind(null, 'select'),
  N: useTool.bind(null, 'node'),
  L: link,
  F: fit,
  '+': zoomIn,
  '=': zoomIn,
  '-': zoomOut,
  '/': () => finder.value?.focus(),
  ...(tool.value !== 'select' && { Escape: useTool.bind(null, 'select') }),
}));
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <div class="segments" role="group" aria-label="Tool">
        <button
          v-for="{ id, label, key, icon } in TOOLS"
          :key="id"
          :aria-pressed="tool === id"
          :title="`${label} (${key})`"
          @click="useTool(id)"
        >
          <component :is="icon" :size="14" />{{ label }}
        </button>
      </div>
      <NodePicker ref="finder" class="finder" label="Find a node" placeholder="Find a node" @pick="found">
        <Search :size="14" class="muted" />
      </NodePicker>
      <span class="spacer" />
      <label class="row">
        <span class="hint">Colour by</span>
        <SelectInput
          label="Colour by"
          :value="colourBy"
          :options="COLOUR_OPTIONS"
          @commit="colourBy = $event"
        />
      </label>
      <div>
        <IconButton :icon="ZoomOut" label="Zoom out" tip="Zoom out (-)" @click="zoomOut" />
        <IconButton :icon="ZoomIn" label="Zoom in" tip="Zoom in (+)" @click="zoomIn" />
        <IconButton :icon="Maximize" label="Fit the site" tip="Fit the site (F)" @click="fit" />
      </div>
    </div>
    <div class="stage">
      <SiteMap ref="map" :tool="tool" :colour-by="colourBy" />
      <EmptyState
        v-if="empty"
        class="cover"
        :icon="Waypoints"
        title="The site is empty"
        text="Double-click to place the gateway, then the devices. Nodes within radio range link by themselves."
      >
        <button class="button primary" @click="useTool('node')">Place nodes</button>
        <button class="button" @click="files.choose('import')">Import a site…</button>
      </EmptyState>
    </div>
  </div>
</template>

<style scoped>
.finder {
  flex: 1 1 110px;
  max-width: 200px;
}

.stage {
  position: relative;
  flex: 1;
  min-height: 0;
}

.cover {
  position: absolute;
  z-index: 2;
  inset: 0;
  pointer-events: none;
  user-select: none;
}

.cover button {
  pointer-events: auto;
}
</style>
