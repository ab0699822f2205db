<script setup lang="ts">
import { showShortcut } from '../components/keys';
import ModalDialog from '../components/ModalDialog.vue';
import { useWorkspace } from '../stores/workspace';
import { currentViews } from '../views';
import { currentCommands } from './commands';

const workspace = useWorkspace();
const everywhere = Object.values(currentCommands()).flatMap((command): [string, string][] =>
  command?.keys ? [[command.label.replace('…', ''), command.keys.join(' ')]] : [],
);
const groups = [
  { title: 'Everywhere', keys: everywhere },
  ...currentViews().filter((view) => view.keys.length > 0),
];

function close(): void {
  workspace.sheet = null;
}
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" wide @dismiss="close" @submit="close">
    <div class="columns">
      <section v-for="group in groups" :key="group.title">
        <h3 class="muted">{{ group.title }}</h3>
        <dl>
          <div v-for="[does, keys] in group.keys" :key="does" class="row">
            <dt class="spacer">{{ does }}</dt>
            <dd class="row">
              <kbd v-for="key in keys.split(' ')" :key="key">{{ showShortcut(key) }}</kbd>
            </dd>
          </div>
        </dl>
      </section>
    </div>
    <template #buttons><button class="button primary" autofocus>Close</button></template>
  </ModalDialog>
</template>

<style scoped>
.columns {
  columns: 2;
  column-gap: 32px;
}

section {
  padding-bottom: 10px;
  break-inside: avoid;
}

h3,
dl > div {
  line-height: 24px;
}

dd {
  gap: 3px;
}
</style>
