<script setup lang="ts">
import { FileInput, FilePlus, FileSearch, FileText, FolderOpen, Usb } from '@lucide/vue';
import { onMounted, shallowRef } from 'vue';
import iconUrl from '../../../resources/icon.svg?no-inline';
import type { ExampleCard as Example, RecentFile } from '../../../shared/api';
import { newProject } from '../../editing/settings';
import { api, messageOf } from '../../host/connection';
import { useFiles } from '../../stores/files';
import { useWorkspace } from '../../stores/workspace';
import ExampleCard from './ExampleCard.vue';

const files = useFiles();
const workspace = useWorkspace();
const examples = shallowRef<Example[]>([]);
const recent = shallowRef<RecentFile[]>([]);
const failure = shallowRef('');

const WAYS_IN = [
  {
    icon: FilePlus,
    title: 'New project',
    text: 'Draw a site on an empty map',
    run: () => files.replaceWith(newProject()),
  },
  { icon: FolderOpen, title: 'Open…', text: 'A .mesh.json project file', run: () => files.choose('project') },
  {
    icon: FileInput,
    title: 'Import…',
    text: 'Positions, links, Cooja or a K7 trace',
    run: () => files.choose('import'),
  },
  {
    icon: FileSearch,
    title: 'Open a capture…',
    text: 'See what is wrong in a pcap file',
    run: () => files.choose('capture'),
  },
  {
    icon: Usb,
    title: 'Connect a sniffer…',
    text: 'Watch a network on the air',
    run: () => (workspace.sheet = 'connect'),
  },
];

onMounted(async () => {
  try {
    [examples.value, recent.value] = await Promise.all([api.examples(), api.recentFiles()]);
  } catch (error) {
    failure.value = messageOf(error);
  }
});
</script>

<template>
  <main>
    <div class="page">
      <header>
        <img :src="iconUrl" alt="" width="48" height="48" />
        <div>
          <h1>Meshwright</h1>
          <p class="muted">Plan, rehearse and watch a plant’s low-power wireless mesh.</p>
        </div>
      </header>
      <div>
        <h2>Start</h2>
        <button v-for="way in WAYS_IN" :key="way.title" class="list-button way" @click="way.run">
          <component :is="way.icon" :size="20" :stroke-width="1.75" />
          <span
            ><strong>{{ way.title }}</strong
            ><span class="hint">{{ way.text }}</span></span
          >
        </button>
        <h2 class="later">Recent</h2>
        <p v-if="recent.length === 0" class="hint">Files that you save or open are listed here.</p>
        <button
          v-for="file in recent.slice(0, 5)"
          :key="file.path"
          class="list-button way"
          :title="file.path"
          @click="files.openPath(file.path)"
        >
          <FileText :size="20" :stroke-width="1.5" class="muted" />
          <span
            ><strong class="clipped">{{ file.name }}</strong
            ><span class="hint clipped">{{ file.path }}</span></span
          >
        </button>
      </div>
      <section>
        <h2>Examples</h2>
        <p v-if="failure" class="danger" role="alert">{{ failure }}</p>
        <div class="cards">
          <ExampleCard
            v-for="{ id, project } in examples"
            :key="id"
            :project="project"
            @click="files.replaceWith(project)"
          />
        </div>
      </section>
      <footer class="row hint">
        <span class="spacer">Drop a file anywhere to open it. Press <kbd>?</kbd> for the shortcuts.</span>
        <span v-if="files.host">Version {{ files.host.version }}</span>
      </footer>
    </div>
  </main>
</template>

<style scoped>
main {
  display: flex;
  height: 100%;
  overflow: auto;
  background: var(--chrome);
}

.page {
  display: grid;
  grid-template-columns: 260px minmax(0, 1fr);
  gap: 36px 40px;
  width: min(1000px, 100%);
  margin: auto;
  padding: 32px;
}

header,
footer {
  grid-column: 1 / -1;
}

header {
  display: flex;
  align-items: center;
  gap: 16px;
}

h1 {
  font-size: 24px;
  letter-spacing: -0.02em;
  line-height: 1.2;
}

h2 {
  margin-bottom: 10px;
  color: var(--muted);
}

.later {
  margin-top: 24px;
}

.way {
  gap: 12px;
  margin-left: -10px;
  padding: 7px 10px;
}

.way > svg:not(.muted) {
  color: var(--accent);
}

.way > span {
  display: grid;
}

strong {
  font-weight: 500;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(240px, 1fr));
  gap: 16px;
  min-height: 320px;
}
</style>
