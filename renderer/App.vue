<script setup lang="ts">
import { watchEffect } from 'vue';
import CaptureWindow from './capture/CaptureWindow.vue';
import ConnectDialog from './capture/ConnectDialog.vue';
import KeysDialog from './capture/KeysDialog.vue';
import GatewayDialog from './control/GatewayDialog.vue';
import { connect, connection } from './host/connection';
import { useShortcuts } from './shell/commands';
import ConnectionNotice from './shell/ConnectionNotice.vue';
import DropTarget from './shell/DropTarget.vue';
import ImportNotesDialog from './shell/ImportNotesDialog.vue';
import NoticeToast from './shell/NoticeToast.vue';
import ProjectWindow from './shell/ProjectWindow.vue';
import QuestionDialog from './shell/QuestionDialog.vue';
import ShortcutsDialog from './shell/ShortcutsDialog.vue';
import { useCapture } from './stores/capture';
import { useFiles } from './stores/files';
import { useMessages } from './stores/messages';
import { useProject } from './stores/project';
import { useWorkspace } from './stores/workspace';
import StartView from './views/start/StartView.vue';

const project = useProject();
const capture = useCapture();
const files = useFiles();
const messages = useMessages();
const workspace = useWorkspace();

useShortcuts();
connect();
watchEffect(() => {
  const name = project.isOpen ? project.title : capture.source?.name;
  document.title = name ? `${files.unsaved ? '• ' : ''}${name} – Meshwright` : 'Meshwright';
});
</script>

<template>
  <ProjectWindow v-if="project.isOpen" :key="project.opening" />
  <CaptureWindow v-else-if="capture.source" :key="capture.number" :source="capture.source" />
  <StartView v-else-if="connection === 'open'" />
  <ConnectionNotice v-else-if="connection !== 'connecting'" />

  <ImportNotesDialog v-if="workspace.sheet === 'import-notes' && project.notes" :notes="project.notes" />
  <ShortcutsDialog v-if="workspace.sheet === 'shortcuts'" />
  <KeysDialog v-if="workspace.sheet === 'keys'" />
  <ConnectDialog v-if="workspace.sheet === 'connect'" />
  <GatewayDialog v-if="workspace.sheet === 'gateways'" />
  <QuestionDialog
    v-if="messages.pending"
    :key="messages.pending.question.title"
    :question="messages.pending.question"
    @answer="messages.pending?.answer($event)"
  />
  <NoticeToast />
  <DropTarget />
</template>
