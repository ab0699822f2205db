<script setup lang="ts">
import { Search } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { Address } from '../../../shared/model/packets';
import SearchPicker from '../../components/SearchPicker.vue';
import { useViewKeys } from '../../components/view-keys';
import { useCapture } from '../../stores/capture';
import { useObserved } from '../../stores/observed';
import type { MapHandle } from '../network/map-camera';
import MapFrame from '../network/MapFrame.vue';
import NoNodes from './NoNodes.vue';
import { NODE_STATES } from './observed-looks';
import ObservedMap from './ObservedMap.vue';
import { observedScales, type ObservedColourBy } from './scales';
import TimeSlider from './TimeSlider.vue';

const [capture, observed] = [useCapture(), useObserved()];
const map = useTemplateRef<MapHandle>('map');
const finder = useTemplateRef<{ focus: () => void }>('finder');
const colourBy = ref<ObservedColourBy>('hops');
const scales = computed(() => observedScales(capture.report?.nodes ?? []));

function choices(): { id: Address; name: string; hint?: string }[] {
  return (capture.report?.nodes ?? []).map(({ address, root, state }) => ({
    id: address,
    name: address,
    hint: root ? 'root' : state === 'active' ? undefined : NODE_STATES[state],
  }));
}

function found(address: Address, extend: boolean): void {
  observed.selectNodes([...new Set([...(extend ? observed.selectedIds : []), address])]);
  map.value?.focus();
}

useViewKeys(() => ({ '/': () => finder.value?.focus() }));
</script>

<template>
  <MapFrame v-model="colourBy" subject="network" :scales="scales" :camera="map">
    <template #finder>
      <SearchPicker
        ref="finder"
        label="Find a node"
        placeholder="Find a node"
        :choices="choices"
        no-match="No node has that in its address."
        @pick="found"
      >
        <Search :size="14" class="muted" />
      </SearchPicker>
    </template>
    <ObservedMap ref="map" :scale="scales[colourBy]" />
    <template #cover><NoNodes v-if="observed.nodes.size === 0" /></template>
    <template #below><TimeSlider v-if="capture.report?.durationS" :report="capture.report" /></template>
  </MapFrame>
</template>
