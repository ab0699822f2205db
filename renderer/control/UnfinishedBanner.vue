<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed, watch } from 'vue';
import { isUnderWay } from '../../shared/model/change';
import { connection } from '../host/connection';
import StatusBanner from '../shell/StatusBanner.vue';
import { useChanges } from '../stores/changes';
import { useControl } from '../stores/control';
import { useProject } from '../stores/project';
import { useWorkspace } from '../stores/workspace';

const [changes, control, project, workspace] = [useChanges(), useControl(), useProject(), useWorkspace()];
const unfinished = computed(() => changes.all.find(isUnderWay));

watch([() => project.opening, () => control.possible, connection], changes.loadStored, { immediate: true });
</script>

<template>
  <StatusBanner v-if="unfinished && !control.armed && workspace.viewId !== 'changes'" :icon="TriangleAlert">
    Change {{ unfinished.id }} is unfinished, and waits for an armed connection.
    <template #buttons
      ><button class="button small" @click="changes.show(unfinished.id)">Show it</button></template
    >
  </StatusBanner>
</template>
