<script setup lang="ts">
import { CirclePlus, Link2, MousePointer2, Search, Waypoints } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import EmptyState from '../../components/EmptyState.vue';
import NodePicker from '../../components/NodePicker.vue';
import { useViewKeys } from '../../components/view-keys';
import { useActions } from '../../stores/actions';
import { useFiles } from '../../stores/files';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';
import type { MapHandle } from './map-camera';
import type { Tool } from './map-gestures';
import MapFrame from './MapFrame.vue';
import SiteMap from './SiteMap.vue';

const TOOLS = [
  { id: 'select', label: 'Select', key: 'V', icon: MousePointer2 },
  { id: 'node', label: 'Add node', key: 'N', icon: CirclePlus },
  { id: 'link', label: 'Link', key: 'L', icon: Link2 },
] as const;

const [project, selection, actions, files] = [useProject(), useSelection(), useActions(), useFiles()];
const map = useTemplateRef<MapHandle>('map');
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

useViewKeys(() => ({
  V: useTool.bind(null, 'select'),
  N: useTool.bind(null, 'node'),
  L: link,
  '/': () => finder.value?.focus(),
  ...(tool.value !== 'select' && { Escape: useTool.bind(null, 'select') }),
}));
</script>

<template>
  <MapFrame v-model="colourBy" subject="site" :scales="COLOUR_SCALES" :camera="map">
    <template #tools>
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
    </template>
    <template #finder>
      <NodePicker ref="finder" label="Find a node" placeholder="Find a node" @pick="found">
        <Search :size="14" class="muted" />
      </NodePicker>
    </template>
    <SiteMap ref="map" :tool="tool" :colour-by="colourBy" />
    <template #cover>
      <EmptyState
        v-if="empty"
        :icon="Waypoints"
        title="The site is empty"
        text="Double-click to place the gateway, then the devices. Nodes within radio range link by themselves."
      >
        <button class="button primary" @click="useTool('node')">Place nodes</button>
        <button class="button" @click="files.choose('import')">Import a site…</button>
      </EmptyState>
    </template>
  </MapFrame>
</template>
