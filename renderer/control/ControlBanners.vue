<script setup lang="ts">
import { DraftingCompass, Info, TriangleAlert } from '@lucide/vue';
import StatusBanner from '../shell/StatusBanner.vue';
import { useControl } from '../stores/control';
import { useWorkspace } from '../stores/workspace';

const PLANNED_VIEWS = ['flows', 'schedule'];
const [control, workspace] = [useControl(), useWorkspace()];
</script>

<template>
  <template v-for="({ name, trouble }, i) in control.status?.gateways" :key="i">
    <StatusBanner v-if="trouble" :icon="TriangleAlert">
      {{ trouble.includes(name) ? trouble : `${name}: ${trouble}` }}
    </StatusBanner>
  </template>
  <StatusBanner v-if="control.outdated" :icon="Info">
    The controller keeps the project as it was when you connected. Disconnect and connect again to give it
    your edits.
  </StatusBanner>
  <StatusBanner v-else-if="PLANNED_VIEWS.includes(workspace.viewId)" :icon="DraftingCompass">
    This view shows the project’s plan. Select a flow, and the inspector shows its route in the network.
  </StatusBanner>
</template>
