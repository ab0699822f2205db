<script setup lang="ts">
import type { ImportNotes } from '../../shared/api';
import ModalDialog from '../components/ModalDialog.vue';
import { useFiles } from '../stores/files';
import { useProject } from '../stores/project';
import { useWorkspace } from '../stores/workspace';

defineProps<{ notes: ImportNotes }>();
const [workspace, project, files] = [useWorkspace(), useProject(), useFiles()];

function close(): void {
  workspace.sheet = null;
}

function save(): void {
  close();
  void files.save();
}
</script>

<template>
  <ModalDialog :title="`Imported: ${notes.format}`" @dismiss="close" @submit="close">
    <section v-for="(lines, heading) in { Assumed: notes.assumed, 'Left out': notes.leftOut }" :key="heading">
      <h3>{{ heading }}</h3>
      <ul>
        <li v-for="(line, i) in lines" :key="i">{{ line }}</li>
      </ul>
      <p v-if="lines.length === 0" class="muted">Nothing.</p>
    </section>
    <template #buttons>
      <span class="hint spacer">File › Import notes shows this again.</span>
      <button v-if="project.unsaved" type="button" class="button" @click="save">Save…</button>
      <button class="button primary" autofocus>Continue</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
h3 {
  margin: 4px 0;
  color: var(--muted);
}

ul {
  display: grid;
  gap: 4px;
  padding-left: 18px;
  list-style: disc;
}
</style>
