<script setup lang="ts">
import { Activity, Download } from '@lucide/vue';
import { computed } from 'vue';
import { counted, formatMs } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import { formatWhen } from '../../components/formats';
import { download, fileStem } from '../../host/browser-files';
import { api } from '../../host/connection';
import { useChanges } from '../../stores/changes';
import { useControl } from '../../stores/control';
import { useMessages } from '../../stores/messages';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { palette } from '../../style/palette';
import { CHANGE_STATES } from '../changes/change-words';
import CardGrid from './CardGrid.vue';
import MonitorCard from './MonitorCard.vue';
import type { StoredFeed } from './stored-feed';
import { momentsOf, storedPlots } from './stored-plots';
import TimeChart from './TimeChart.vue';

const props = defineProps<StoredFeed>();
const spanMs = defineModel<number>({ required: true });

const SPANS_H = { Hour: 1, Day: 24, Week: 7 * 24, Month: 30 * 24 };
const HOUR_MS = 3_600_000;
const [control, project, selection, changes] = [useControl(), useProject(), useSelection(), useChanges()];
const messages = useMessages();

const nodeName = computed(() => (props.query.node === undefined ? null : project.nameOf(props.query.node)));
const plots = computed(() =>
  storedPlots(props.history, props.query.fromMs, props.query.toMs, palette.value.accent),
);
const reports = computed(() => props.history.points.reduce((sum, point) => sum + point.reports, 0));
const marked = computed(() =>
  props.history.changes
    .flatMap((change) => {
      const atMs = momentsOf(change).at(-1)?.at ?? null;
      return atMs === null || atMs < props.query.fromMs ? [] : [{ ...change, atMs }];
    })
    .sort((p, q) => q.atMs - p.atMs),
);
const emptyText = computed(() =>
  props.history.firstMs === null
    ? 'Each report that a node sends is stored, and charted here.'
    : `Nothing was stored of ${nodeName.value ?? 'the network'} in this time. The history starts at ${formatWhen(props.history.firstMs)}.`,
);

async function exportCsv(): Promise<void> {
  const { node } = props.query;
  const name = `${fileStem(project.title)}-history${node === undefined ? '' : `-node-${node}`}.csv`;
  await messages.attempt('The history was not exported', async () => {
    download(name, await api.storedHistoryCsv(control.owner, props.query));
  });
}
</script>

<template>
  <div class="toolbar">
    <span class="hint">History of the last</span>
    <div class="segments" role="group" aria-label="History of the last">
      <button
        v-for="(hours, name) in SPANS_H"
        :key="name"
        :aria-pressed="spanMs === hours * HOUR_MS"
        @click="spanMs = hours * HOUR_MS"
      >
        {{ name }}
      </button>
    </div>
    <span class="spacer" />
    <button v-if="nodeName" class="button" @click="selection.clear">Whole network</button>
    <button class="button" :disabled="reports === 0" @click="exportCsv">
      <Download :size="14" />Export CSV
    </button>
  </div>
  <p v-if="reports > 0" class="hint caption">
    {{ counted(reports, 'report') }}, as means over {{ formatMs(history.stepMs) }}
  </p>
  <EmptyState v-if="history.points.length === 0" :icon="Activity" title="No reports" :text="emptyText" />
  <CardGrid v-else>
    <!-- A chart keeps a series that it is no longer given, so it is made anew when their number changes. -->
    <TimeChart
      v-for="plot in plots"
      :key="`${plot.title} ${plot.series.length}`"
      :plot="plot"
      :subject="nodeName ?? 'whole network'"
    />
    <MonitorCard title="Changes" subject="newest first, marked on the charts">
      <p v-if="marked.length === 0" class="hint">None was applied in this time.</p>
      <ol v-else>
        <li v-for="{ id, title, state, atMs } in marked" :key="id">
          <button class="list-button" @click="changes.show(id)">
            <span class="figure muted">#{{ id }}</span>
            <span>
              {{ title }}
              <span class="hint figure">{{ CHANGE_STATES[state].title }}, {{ formatWhen(atMs) }}</span>
            </span>
          </button>
        </li>
      </ol>
    </MonitorCard>
  </CardGrid>
</template>

<style scoped>
.caption {
  margin: 8px 12px -4px;
}

.list-button {
  align-items: start;
}

.list-button .hint {
  display: block;
}
</style>
