<script setup lang="ts">
import { CircleAlert, Info, Unplug } from '@lucide/vue';
import { connection } from '../host/connection';
import { useFiles } from '../stores/files';
import { usePlan } from '../stores/plan';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import { useWorkspace } from '../stores/workspace';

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
  <div v-if="connection !== 'open'" class="banner bad" role="alert">
    <Unplug :size="15" class="danger" />
    <p>
      The connection to Meshwright is lost; trying again. Your project is safe in this window. If Meshwright
      was restarted on the same port, paste its new address into this tab.
    </p>
    <button class="button small" @click="files.downloadCopy">Download a copy</button>
  </div>
  <div v-else-if="plan.state === 'failed'" class="banner bad" role="alert">
    <CircleAlert :size="15" class="danger" />
    <p>No plan can be made. {{ plan.error }}</p>
    <button v-if="selection.current || !workspace.inspectorOpen" class="button small" @click="showSettings">
      Show the settings
    </button>
    <button v-if="project.undoLabel" class="button small" @click="project.undo">Undo the last edit</button>
  </div>
  <div v-if="run.outdated" class="banner" role="status">
    <Info :size="15" class="warning" />
    <p>The simulation goes on as it was started. Restart it to include your changes.</p>
    <button class="button small" @click="run.start">Restart</button>
  </div>
</template>

<style scoped>
.banner {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 12px;
  border-top: 1px solid var(--line);
  background: var(--warning-soft);
}

.bad {
  background: var(--danger-soft);
}

p {
  flex: 1;
  overflow-wrap: anywhere;
}
</style>
