<script setup lang="ts">
import { Activity } from '@lucide/vue';
import { computed, onMounted } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { focusView } from '../../components/view-focus';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { flowColour, palette } from '../../style/palette';
import { CHARTS } from './charts';
import DrainList from './DrainList.vue';
import EventLog from './EventLog.vue';
import HeadlineFigures from './HeadlineFigures.vue';
import { useHistoryFeed } from './history-feed';
import TimeChart from './TimeChart.vue';

const [project, run, selection] = [useProject(), useRun(), useSelection()];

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
    spec,
    subject: subjects[spec.follows] ?? spec.otherwise,
    data: {
      ...feed.value,
      serviceS: serviceS.value,
      deadlineMs: flow?.deadlineMs ?? null,
      colour: flow && spec.follows === 'flow' ? flowColour(flow.index) : palette.value.accent,
    },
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
      <div class="scroller" role="group" aria-label="Charts" tabindex="0">
        <div class="cards">
          <TimeChart v-for="chart in charts" :key="chart.spec.title" v-bind="chart" />
          <DrainList :report="run.report" />
          <EventLog class="events" :timeline="feed.timeline" />
        </div>
      </div>
    </template>
    <EmptyState
      v-else-if="run.active"
      :icon="Activity"
      title="Starting…"
      text="The plan is being made and the nodes are powering up."
    />
    <EmptyState
      v-else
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

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
  container-type: inline-size;
}

.cards {
  display: grid;
  grid-auto-rows: minmax(160px, 1fr);
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 10px;
  min-height: 100%;
  padding: 12px;
}

@container (width < 900px) {
  .cards {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }

  .events {
    grid-column: span 2;
  }
}
</style>
