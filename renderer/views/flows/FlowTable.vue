<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue';
import { computed, nextTick, onActivated, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Flow } from '../../../shared/model/defaults';
import { useElementSize } from '../../components/element-size';
import { dispatchKey } from '../../components/keys';
import { planCaveat } from '../../components/traffic';
import { FLOW_STATES, useFlowStates } from '../../stores/flow-states';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { columnsFor, sortedFlows, type Column, type Sorting } from './columns';
import FlowRow from './FlowRow.vue';

const props = defineProps<{ flows: Flow[] }>();

const ROW_PX = 32;
const HEADER_PX = 50;
/** Rows kept beyond each edge, so that Tab and a quick scroll find them there. */
const SPARE_ROWS = 4;
const GROUP_TITLES = {
  Flow: '',
  Simulation: 'In the simulation',
  Requirement: 'Required',
};

const [project, plan, run, selection] = [useProject(), usePlan(), useRun(), useSelection()];
const states = useFlowStates();
const scroller = useTemplateRef<HTMLElement>('scroller');
const size = useElementSize(scroller);
const scrollTop = ref(0);
const sorting = shallowRef<Sorting | null>(null);

const named = computed(() => project.current.nodes.some(({ name }) => name));
const columns = computed(() =>
  columnsFor(size.value.width, { running: run.active, named: named.value, scheduled: plan.scheduled }),
);
const groups = computed(() =>
  Object.entries({ ...GROUP_TITLES, Plan: plan.scheduled ? 'Planned, at worst' : 'Planned' })
    .map(([group, title]) => ({
      title,
      span: columns.value.filter((column) => column.group === group).length,
    }))
    .filter(({ span }) => span > 0),
);
const layout = computed(() => ({
  '--columns': columns.value.map(({ widthPx }) => `minmax(${widthPx}px, ${widthPx}fr)`).join(' '),
  '--row-height': `${ROW_PX}px`,
}));

const rows = computed(() => {
  if (!sorting.value) return props.flows;
  const { group, title } = sorting.value.column;
  // Only what the sort needs is read, or a run's every update would sort the table again.
  const facts = props.flows.map((flow) => ({
    flow,
    standing: title === 'Status' ? FLOW_STATES.indexOf(states.of(flow.id)) : 0,
    planned: plan.flows.get(flow.id),
    measured: group === 'Simulation' ? run.flows.get(flow.id) : undefined,
    nameOf: project.nameOf,
  }));
  return sortedFlows(facts, sorting.value);
});
const first = computed(() => Math.max(0, Math.floor(scrollTop.value / ROW_PX) - SPARE_ROWS));
const visible = computed(() =>
  rows.value.slice(first.value, first.value + Math.ceil(size.value.height / ROW_PX) + 2 * SPARE_ROWS),
);

/** Ascending, descending, and then the project's own order again. */
function sortBy(column: Column): void {
  if (sorting.value?.column.title !== column.title) sorting.value = { column, descending: false };
  else sorting.value = sorting.value.descending ? null : { column, descending: true };
}

function ariaSort(column: Column): 'ascending' | 'descending' | undefined {
  if (sorting.value?.column.title !== column.title) return undefined;
  return sorting.value.descending ? 'descending' : 'ascending';
}

function selectedRow(): number {
  return rows.value.findIndex(({ id }) => id === selection.flowId);
}

function step(by: number): void {
  const next = rows.value[Math.max(0, Math.min(rows.value.length - 1, selectedRow() + by))];
  if (next) selection.selectFlow(next.id);
}

function onKey(event: KeyboardEvent): void {
  // Escape leads from a field back to the table, where the arrows work.
  if (event.key === 'Escape') scroller.value?.focus();
  const page = Math.floor(size.value.height / ROW_PX) - 2;
  const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity };
  dispatchKey(
    event,
    Object.fromEntries(Object.entries(steps).map(([key, by]) => [key, step.bind(null, by)])),
  );
}

async function reveal(): Promise<void> {
  await nextTick();
  const [element, row] = [scroller.value, selectedRow()];
  if (!element) return;
  const lowest = (row + 1) * ROW_PX + HEADER_PX - element.clientHeight;
  if (row >= 0) element.scrollTop = Math.min(row * ROW_PX, Math.max(element.scrollTop, lowest));
  scrollTop.value = element.scrollTop;
}

watch(() => selection.flowId, reveal, { immediate: true });
onActivated(reveal);

/** Puts the caret in the selected flow's name. */
async function editSelected(): Promise<void> {
  await reveal();
  await nextTick();
  const name = scroller.value?.querySelector<HTMLInputElement>('[aria-selected="true"] input');
  name?.focus();
  name?.select();
}

defineExpose({ editSelected });
</script>

<template>
  <div
    ref="scroller"
    class="scroller"
    role="grid"
    aria-label="Flows"
    :aria-rowcount="rows.length + 1"
    tabindex="0"
    @scroll="scrollTop = scroller?.scrollTop ?? 0"
    @keydown="onKey"
  >
    <div :style="layout">
      <div class="head" role="rowgroup" :style="{ height: `${HEADER_PX}px` }">
        <div class="groups" aria-hidden="true">
          <span v-for="{ title, span } in groups" :key="title" :style="{ gridColumn: `span ${span}` }">{{
            title
          }}</span>
        </div>
        <div role="row" aria-rowindex="1">
          <div
            v-for="(column, i) in columns"
            :key="column.title"
            role="columnheader"
            :class="{ numeric: column.numeric, divided: i > 0 && column.group !== columns[i - 1]?.group }"
            :aria-sort="ariaSort(column)"
          >
            <button class="row figure" @click="sortBy(column)">
              {{ column.title }}
              <component :is="sorting?.descending ? ArrowDown : ArrowUp" v-if="ariaSort(column)" :size="11" />
            </button>
          </div>
        </div>
      </div>
      <div
        role="rowgroup"
        :style="{ height: `${rows.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }"
      >
        <FlowRow
          v-for="(flow, i) in visible"
          :key="flow.index"
          :flow="flow"
          :columns="columns"
          :aria-rowindex="first + i + 2"
        />
      </div>
    </div>
  </div>
  <p v-if="plan.shown && columns.some(({ title }) => title === 'Reliability')" class="hint caveat">
    {{ planCaveat(plan.scheduled) }}
  </p>
</template>

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
  overflow-anchor: none;
  font-size: 12.5px;
  scroll-padding: 50px 0 0;
}

.caveat {
  padding: 5px 12px;
  border-top: 1px solid var(--line);
}

.head {
  position: sticky;
  z-index: 2;
  top: 0;
  display: grid;
  border-bottom: 1px solid var(--line-strong);
  background: var(--surface);
  font-size: var(--text-small);
}

.head > div {
  display: grid;
  grid-template-columns: var(--columns);
}

.groups span {
  padding: 6px 9px 0;
  color: var(--muted);
  white-space: nowrap;
}

.groups span + span,
.divided {
  border-left: 1px solid var(--line);
}

[role='columnheader']:first-child {
  padding-left: 3px;
}

button {
  gap: 2px;
  width: 100%;
  height: 100%;
  padding: 0 9px;
  font-weight: 600;
}

.numeric button {
  flex-direction: row-reverse;
}
</style>
