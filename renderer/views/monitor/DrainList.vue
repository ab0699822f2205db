<script setup lang="ts">
import { computed } from 'vue';
import { inDrainOrder, type SimulationReport } from '../../../shared/model/simulation';
import { formatCurrent, formatDays } from '../../../shared/units';
import { formatClock } from '../../components/formats';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import MonitorCard from './MonitorCard.vue';

const props = defineProps<{ report: SimulationReport }>();

const SHOWN = 10;
const project = useProject();
const selection = useSelection();
const nodes = computed(() => inDrainOrder(props.report.nodes).slice(0, SHOWN));
</script>

<template>
  <MonitorCard title="First to drain">
    <p v-if="report.serviceS === null && nodes[0]?.state !== 'drained'" class="hint">
      Known once the network is in service.
    </p>
    <p v-else-if="nodes.length === 0" class="hint">No node runs on a battery.</p>
    <ol v-else>
      <li v-for="{ id, meanCurrentMa, lifetimeDays, drainedS } in nodes" :key="id">
        <button class="list-button" @click="selection.selectNodes([id])">
          <span class="clipped spacer">{{ project.nameOf(id) }}</span>
          <span v-if="drainedS !== null" class="figure danger">ran out at {{ formatClock(drainedS) }}</span>
          <template v-else>
            <span class="hint figure">{{ formatCurrent(meanCurrentMa) }}</span>
            <span class="figure life">{{ formatDays(lifetimeDays) }}</span>
          </template>
        </button>
      </li>
    </ol>
  </MonitorCard>
</template>

<style scoped>
.life {
  min-width: 64px;
  text-align: right;
}
</style>
