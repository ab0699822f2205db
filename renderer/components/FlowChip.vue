<script setup lang="ts">
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';
import { flowColour } from '../style/palette';

defineProps<{ id: string }>();
const project = useProject();
const selection = useSelection();
</script>

<template>
  <button class="chip" :aria-pressed="selection.flowId === id" @click="selection.selectFlow(id)">
    <span class="swatch" :style="{ background: flowColour(project.flows.get(id)?.index ?? -1) }" />
    <span class="clipped">{{ id }}</span>
  </button>
</template>
