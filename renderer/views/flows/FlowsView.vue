<script setup lang="ts">
import { ArrowRightLeft, Copy, Plus, Search, Trash2 } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { counted } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import IconButton from '../../components/IconButton.vue';
import { useViewKeys } from '../../components/view-keys';
import { likelySource } from '../../editing/flows';
import { useActions } from '../../stores/actions';
import { useFlowStates } from '../../stores/flow-states';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { useWorkspace } from '../../stores/workspace';
import FlowTable from './FlowTable.vue';

const [project, plan, selection] = [useProject(), usePlan(), useSelection()];
const [actions, workspace, states] = [useActions(), useWorkspace(), useFlowStates()];
const table = useTemplateRef<{ editSelected: () => Promise<void> }>('table');
const filterBox = useTemplateRef<HTMLInputElement>('filterBox');
const filter = ref('');
const stoppedOnly = ref(false);

const source = computed(() => likelySource(project.current));
const chosen = computed(() => (selection.current?.kind === 'flow' ? selection.current.id : null));
const flows = computed(() => {
  const text = filter.value.trim().toLowerCase();
  return [...project.flows.values()].filter(({ id, from, to }) => {
    const planned = plan.flows.get(id);
    if (stoppedOnly.value && !states.isStopped(id)) return false;
    const nodes = [from, to, ...(planned?.path ?? [])].filter((node) => node !== null);
    return (
      text === '' || [id, ...nodes.map(project.nameOf)].some((name) => name.toLowerCase().includes(text))
    );
  });
});

function showAll(): void {
  filter.value = '';
  stoppedOnly.value = false;
}

async function add(): Promise<void> {
  if (source.value === null) return;
  showAll();
  actions.addFlows([source.value]);
  await nextTick();
  await table.value?.editSelected();
}

function duplicate(): void {
  if (chosen.value !== null) actions.duplicateFlow(chosen.value);
}

useViewKeys(() => ({ N: add, D: duplicate, '/': () => filterBox.value?.focus() }));
</script>

<template>
  <div class="view">
    <template v-if="project.flows.size > 0">
      <div class="toolbar">
        <button class="button" title="Add a flow (N)" :disabled="source === null" @click="add">
          <Plus :size="14" /> Add flow
        </button>
        <div>
          <IconButton
            :icon="Copy"
            label="Duplicate flow"
            tip="Duplicate the flow (D)"
            :disabled="chosen === null"
            @click="duplicate"
          />
          <IconButton
            :icon="Trash2"
            label="Delete flow"
            :disabled="chosen === null"
            @click="actions.deleteSelected"
          />
        </div>
        <label class="input filter">
          <Search :size="14" class="muted" />
          <input
            ref="filterBox"
            v-model="filter"
            type="search"
            aria-label="Filter flows"
            placeholder="Filter by flow or node"
          />
        </label>
        <div class="segments" role="group" aria-label="Show">
          <button :aria-pressed="!stoppedOnly" @click="stoppedOnly = false">All</button>
          <button :aria-pressed="stoppedOnly" @click="stoppedOnly = true">
            {{ states.interrupted > 0 ? 'Not carried' : 'Refused' }} ({{
              states.refused + states.interrupted
            }})
          </button>
        </div>
        <span class="spacer" />
        <span class="hint figure">
          {{ flows.length < project.flows.size ? `${flows.length} of ` : ''
          }}{{ counted(project.flows.size, 'flow') }}
        </span>
      </div>
      <FlowTable v-if="flows.length > 0" ref="table" :flows="flows" />
      <EmptyState
        v-else
        :icon="Search"
        :title="filter ? 'No flow matches' : 'No flow is refused'"
        :text="
          filter
            ? 'The filter looks at the name of each flow and at the nodes on its route.'
            : `Every flow has ${plan.scheduled ? 'its place in the schedule' : 'a route'}.`
        "
      >
        <button class="button" @click="showAll">Show all flows</button>
      </EmptyState>
    </template>
    <EmptyState
      v-else-if="source !== null"
      :icon="ArrowRightLeft"
      title="No flows yet"
      :text="`A flow is a stream of readings or commands with a deadline. The planner gives each one a route${plan.scheduled ? ' and slots' : ''}.`"
    >
      <button class="button primary" @click="add">Add flow</button>
      <button class="button" @click="actions.addFlows([...project.nodes.keys()])">
        Add one from every device
      </button>
    </EmptyState>
    <EmptyState
      v-else
      :icon="ArrowRightLeft"
      title="No flows yet"
      text="A flow needs a device to come from. Place some on the map first."
    >
      <button class="button primary" @click="workspace.showView('network')">Go to the map</button>
    </EmptyState>
  </div>
</template>

<style scoped>
.filter {
  width: 210px;
}
</style>
