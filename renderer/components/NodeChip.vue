<script setup lang="ts">
import type { NodeId } from '../../shared/model/fields';
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';

defineProps<{ id: NodeId }>();
const project = useProject();
const selection = useSelection();
</script>

<template>
  <button class="chip" @click="selection.selectNodes([id])">
    <span class="clipped">{{ project.nameOf(id) }}</span>
  </button>
</template>
