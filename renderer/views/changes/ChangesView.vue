<script setup lang="ts">
import { CircleAlert, GitPullRequestArrow } from '@lucide/vue';
import { nextTick, useTemplateRef, watch } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { formatWhen } from '../../components/formats';
import { connection } from '../../host/connection';
import { useChanges } from '../../stores/changes';
import { useControl } from '../../stores/control';
import { useWorkspace } from '../../stores/workspace';
import ChangeDetail from './ChangeDetail.vue';
import ChangeStateMark from './ChangeStateMark.vue';

const [control, changes, workspace] = [useControl(), useChanges(), useWorkspace()];
const list = useTemplateRef<HTMLElement>('list');

async function step(by: number): Promise<void> {
  const at = changes.all.findIndex(({ id }) => id === changes.selected?.id);
  changes.chosenId = changes.all[at + by]?.id ?? changes.chosenId;
  await nextTick();
  list.value?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' });
}

watch(
  [() => control.connected, () => control.owner.path, () => workspace.viewId, connection],
  () => workspace.viewId === 'changes' && changes.loadStored(),
  { immediate: true },
);
</script>

<template>
  <div class="view">
    <div v-if="changes.selected" class="panes">
      <ul
        ref="list"
        role="listbox"
        aria-label="Changes"
        tabindex="0"
        :aria-activedescendant="`change-${changes.selected.id}`"
        @keydown.up.prevent="step(-1)"
        @keydown.down.prevent="step(1)"
      >
        <li
          v-for="change in changes.all"
          :id="`change-${change.id}`"
          :key="change.id"
          role="option"
          :aria-selected="change.id === changes.selected.id"
          @click="changes.chosenId = change.id"
        >
          <p>{{ change.title }}</p>
          <p class="row hint">
            <ChangeStateMark class="spacer" :change="change" />
            <span v-if="change.log[0]" class="figure"
              >#{{ change.id }} · {{ formatWhen(change.log[0].atMs) }}</span
            >
          </p>
        </li>
      </ul>
      <div class="detail">
        <p v-if="!control.connected && (changes.storedError || connection !== 'open')" class="warning stored">
          As last seen, which may be out of date: the history cannot be read now.
        </p>
        <p v-else-if="!control.connected" class="hint stored">
          From the history. Without a connection, it can only be read.
        </p>
        <ChangeDetail :key="changes.selected.id" :change="changes.selected" />
      </div>
    </div>
    <EmptyState
      v-else-if="changes.storedError"
      :icon="CircleAlert"
      title="The history cannot be read"
      :text="changes.storedError"
    />
    <EmptyState
      v-else-if="control.connected"
      :icon="GitPullRequestArrow"
      title="No changes yet"
      text="To change a setting or a rule, select a node and read from it. To change a route, select a flow. Each proposal is rehearsed on a twin, and waits here until you apply it."
    >
      <button class="button primary" @click="workspace.showView('network')">Go to the map</button>
    </EmptyState>
    <EmptyState
      v-else
      :icon="GitPullRequestArrow"
      title="No changes yet"
      text="Connect to the network’s gateway to change its settings, rules and routes. Each change is rehearsed on a twin first, and can be undone."
    >
      <button class="button primary" @click="workspace.sheet = 'gateways'">Connect to the gateway…</button>
    </EmptyState>
  </div>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 1;
  grid-template-columns: clamp(180px, 27%, 300px) minmax(0, 1fr);
  min-height: 0;
}

ul,
.detail {
  overflow: auto;
}

ul {
  border-right: 1px solid var(--line);
}

li {
  display: grid;
  gap: 3px;
  padding: 9px 12px;
  border-bottom: 1px solid var(--line);
  overflow-wrap: anywhere;
  cursor: pointer;
}

li:hover {
  background: var(--hover);
}

li[aria-selected='true'] {
  background: var(--accent-soft);
}

.stored {
  padding: 6px 20px;
  border-bottom: 1px solid var(--line);
}
</style>
