<script setup lang="ts">
import { computed } from 'vue';
import type { SimulationReport } from '../../../shared/model/simulation';
import { formatDays, formatMs, formatRatio } from '../../../shared/units';
import { formatClock, formatCount } from '../../components/formats';
import { useProject } from '../../stores/project';

const props = defineProps<{ report: SimulationReport }>();
const project = useProject();

const figures = computed(() => {
  const { report } = props;
  const joined = report.nodes.filter(({ state }) => state === 'joined').length;
  const forming = report.serviceS === null;
  return [
    {
      name: 'Delivered, all flows',
      value: formatRatio(report.deliveryRatio),
      detail: `${formatCount(report.delivered)} of ${formatCount(report.generated)}`,
    },
    {
      name: 'Mean latency',
      value: formatMs(report.meanLatencyMs),
      detail: `worst ${formatMs(report.worstLatencyMs)}`,
    },
    {
      name: 'Deadline misses',
      value: formatCount(report.deadlineMisses),
      detail: `${formatCount(report.lost)} of them lost`,
    },
    {
      name: 'First battery empty in',
      // While it forms, the network listens all the time, and the figure would alarm for nothing.
      value: formatDays(forming ? null : report.lifetimeDays),
      detail: forming
        ? 'known once in service'
        : report.firstToDrain === null
          ? 'no battery drains'
          : project.nameOf(report.firstToDrain),
    },
    {
      name: 'Nodes joined',
      value: `${joined} of ${report.nodes.length}`,
      detail: report.serviceS === null ? 'still forming' : `in service since ${formatClock(report.serviceS)}`,
    },
  ];
});
</script>

<template>
  <dl>
    <div v-for="{ name, value, detail } in figures" :key="name" role="group" :aria-label="name">
      <dt class="hint clipped">{{ name }}</dt>
      <dd class="value figure">{{ value }}</dd>
      <dd class="hint figure clipped" :title="detail">{{ detail }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  flex: none;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  padding: 12px 0;
  border-bottom: 1px solid var(--line);
}

div {
  padding: 0 8px 0 clamp(12px, 1.6vw, 24px);
}

div + div {
  border-left: 1px solid var(--line);
}

.value {
  font-size: 21px;
  font-weight: 600;
  letter-spacing: -0.01em;
  line-height: 1.35;
}
</style>
