<script setup lang="ts" generic="ColourBy extends string">
import { computed } from 'vue';
import SelectInput from '../../components/SelectInput.vue';
import ZoomButtons from '../../components/ZoomButtons.vue';
import type { ColourScale } from './colour-scales';
import type { MapHandle } from './map-camera';

/** A view that holds a map: its toolbar, the map, and what covers it or lies below it. */
const props = defineProps<{
  subject: string;
  scales: Record<ColourBy, ColourScale>;
  camera: MapHandle | null;
}>();
const colourBy = defineModel<ColourBy>({ required: true });

const options = computed(() => {
  const found: { value: ColourBy; label: string }[] = [];
  for (const value in props.scales) found.push({ value, label: props.scales[value].label });
  return found;
});
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <slot name="tools" />
      <div class="finder"><slot name="finder" /></div>
      <span class="spacer" />
      <label class="row">
        <span class="hint">Colour by</span>
        <SelectInput label="Colour by" :value="colourBy" :options="options" @commit="colourBy = $event" />
      </label>
      <ZoomButtons :subject="subject" :step="1.4" @zoom="camera?.zoom($event)" @fit="camera?.fit()" />
    </div>
    <div class="stage">
      <slot />
      <div class="cover"><slot name="cover" /></div>
    </div>
    <slot name="below" />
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
  display: flex;
  pointer-events: none;
  user-select: none;
}

.cover :deep(button) {
  pointer-events: auto;
}
</style>
