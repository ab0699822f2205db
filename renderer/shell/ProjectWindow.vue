<script setup lang="ts">
import { Redo2, Undo2 } from '@lucide/vue';
import IconButton from '../components/IconButton.vue';
import ControlBanners from '../control/ControlBanners.vue';
import ControlBar from '../control/ControlBar.vue';
import ControlFindings from '../control/ControlFindings.vue';
import UnfinishedBanner from '../control/UnfinishedBanner.vue';
import LiveInspector from '../control/inspector/LiveInspector.vue';
import FindingsPanel from '../findings/FindingsPanel.vue';
import InspectorPanel from '../inspector/InspectorPanel.vue';
import { useControl } from '../stores/control';
import { useFiles } from '../stores/files';
import { useProject } from '../stores/project';
import type { CommandId } from './commands';
import RunControls from './RunControls.vue';
import StatusBanners from './StatusBanners.vue';
import TopBar from './TopBar.vue';
import WindowFrame from './WindowFrame.vue';

const [project, control] = [useProject(), useControl()];
const FILE_MENU: CommandId[][] = [
  useFiles().onDesktop ? ['save', 'save-as'] : ['save', 'save-as', 'download'],
  ['export-csv', 'export-json'],
  ['connect-gateway', 'disconnect-gateway'],
  ['notes', 'close'],
];
</script>

<template>
  <WindowFrame>
    <template #top>
      <TopBar :menu="FILE_MENU" :name="project.title" :path="project.path" :unsaved="project.unsaved">
        <template #tools>
          <IconButton
            :icon="Undo2"
            label="Undo"
            :tip="project.undoLabel ? `Undo: ${project.undoLabel}` : 'Nothing to undo'"
            :disabled="project.undoLabel === null"
            @click="project.undo"
          />
          <IconButton
            :icon="Redo2"
            label="Redo"
            :tip="project.redoLabel ? `Redo: ${project.redoLabel}` : 'Nothing to redo'"
            :disabled="project.redoLabel === null"
            @click="project.redo"
          />
        </template>
        <ControlBar v-if="control.connected" />
        <RunControls v-else />
      </TopBar>
    </template>
    <template #bottom>
      <UnfinishedBanner />
      <template v-if="control.connected"><ControlBanners /><ControlFindings /></template>
      <template v-else><StatusBanners /><FindingsPanel /></template>
    </template>
    <template #inspector><LiveInspector v-if="control.connected" /><InspectorPanel v-else /></template>
  </WindowFrame>
</template>
