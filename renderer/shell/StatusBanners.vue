<script setup lang="ts">
import { CircleAlert, Info, Unplug } from '@lucide/vue';
import { connection } from '../host/connection';
import { useFiles } from '../stores/files';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import { useWorkspace } from '../stores/workspace';
import StatusBanner from './StatusBanner.vue';

const run = useRun();
const plan = usePlan();
const files = useFiles();
const [project, selection, workspace] = [useProject(), useSelection(), useWorkspace()];

function showSettings(): void {
  selection.clear();
  workspace.inspectorOpen = true;
}
</script>

<template>
  <StatusBanner v-if="connection !== 'open'" :icon="Unplug" bad>
    The connection to Meshwright is lost; trying again. Your project is safe in this window. If Meshwright was
    restarted on the same port, paste its new address into this tab.
    <template #buttons
      ><button class="button small" @click="files.downloadCopy">Download a copy</button></template
    >
  </StatusBanner>
  <StatusBanner v-else-if="plan.state === 'failed'" :icon="CircleAlert" bad>
    No plan can be made. {{ plan.error }}
    <template #buttons>
      <button v-if="selection.current || !workspace.inspectorOpen" class="button small" @click="showSettings">
        Show the settings
      </button>
      <button v-if="project.undoLabel" class="button small" @click="project.undo">Undo the last edit</button>
    </template>
  </StatusBanner>
  <StatusBanner v-if="run.outdated" :icon="Info">
    The simulation goes on as it was started. Restart it to include your changes.
    <template #buttons><button class="button small" @click="run.start">Restart</button></template>
  </StatusBanner>
</template>
