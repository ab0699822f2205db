<script setup lang="ts">
import { Activity, CircleAlert } from '@lucide/vue';
import { computed, onMounted, ref } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { focusView } from '../../components/view-focus';
import { useControl } from '../../stores/control';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { flowColour, palette } from '../../style/palette';
import CardGrid from './CardGrid.vue';
import { CHARTS } from './charts';
import DrainList from './DrainList.vue';
import EventLog from './EventLog.vue';
import HeadlineFigures from './HeadlineFigures.vue';
import { useHistoryFeed } from './history-feed';
import { runPlot } from './run-plot';
import { useStoredFeed } from './stored-feed';
import StoredCharts from './StoredCharts.vue';
import TimeChart from './TimeChart.vue';

const [project, run, selection, control] = [useProject(), useRun(), useSelection(), useControl()];

const storedSpanMs = ref(3_600_000);
const { feed: stored, error: storedError } = useStoredFeed(storedSpanMs);

// A flow or node added since the start is unknown to the run.
const flowId = computed(() => run.flows.get(selection.flowId ?? '')?.id);
const nodeId = computed(() => run.nodes.get(selection.nodeId ?? -1)?.id);
const serviceS = computed(() => run.report?.serviceS ?? null);
const feed = useHistoryFeed(computed(() => ({ flow: flowId.value, node: nodeId.value })));

const charts = computed(() => {
  const flow = project.flows.get(flowId.value ?? '');
  const subjects = {
    flow: flow?.id,
    node: nodeId.value === undefined ? undefined : project.nameOf(nodeId.value),
  };
  return CHARTS.map((spec) => ({
    subject: subjects[spec.follows] ?? spec.otherwise,
    plot: runPlot(spec, {
      ...feed.value,
      serviceS: serviceS.value,
      deadlineMs: flow?.deadlineMs ?? null,
      colour: flow && spec.follows === 'flow' ? flowColour(flow.index) : palette.value.accent,
    }),
  }));
});

// This view is loaded on first use, and so was not there to be handed the keyboard.
onMounted(() => {
  if (document.activeElement?.matches('main')) focusView();
});
</script>

<template>
  <div class="view">
    <template v-if="run.report">
      <HeadlineFigures :report="run.report" />
      <CardGrid>
        <TimeChart v-for="chart in charts" :key="chart.plot.title" v-bind="chart" />
        <DrainList :report="run.report" />
        <EventLog :timeline="feed.timeline" />
      </CardGrid>
    </template>
    <EmptyState
      v-else-if="run.active"
      :icon="Activity"
      title="Starting…"
      text="The plan is being made and the nodes are powering up."
    />
    <StoredCharts
      v-else-if="stored && (control.connected || stored.history.firstMs !== null)"
      v-model="storedSpanMs"
      v-bind="stored"
    />
    <EmptyState
      v-else-if="storedError"
      :icon="CircleAlert"
      title="The history cannot be read"
      :text="storedError"
    />
    <EmptyState
      v-else-if="!control.connected"
      :icon="Activity"
      title="Nothing is running"
      text="Run the simulation to watch delivery, latency and energy. Select a flow or a node, and the charts follow it."
    >
      <button class="button primary" :disabled="project.nodes.size === 0" @click="run.start">
        Run the simulation
      </button>
    </EmptyState>
  </div>
</template>
