<script setup lang="ts">
import { Maximize, ZoomIn, ZoomOut } from '@lucide/vue';
import IconButton from './IconButton.vue';
import { useViewKeys } from './view-keys';

/** The buttons and the keys that zoom a view by `step`. `subject` completes `Fit the …`. */
const props = defineProps<{ subject: string; step: number }>();
const emit = defineEmits<{ zoom: [factor: number]; fit: [] }>();

function zoom(steps: number): void {
  emit('zoom', props.step ** steps);
}

function fit(): void {
  emit('fit');
}

useViewKeys(() => ({ '+': zoom.bind(null, 1), '=': zoom.bind(null, 1), '-': zoom.bind(null, -1), F: fit }));
</script>

<template>
  <div>
    <IconButton :icon="ZoomOut" label="Zoom out" tip="Zoom out (-)" @click="zoom(-1)" />
    <IconButton :icon="ZoomIn" label="Zoom in" tip="Zoom in (+)" @click="zoom(1)" />
    <IconButton :icon="Maximize" :label="`Fit the ${subject}`" :tip="`Fit the ${subject} (F)`" @click="fit" />
  </div>
</template>
