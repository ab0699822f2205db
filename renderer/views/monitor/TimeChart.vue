<script setup lang="ts">
import { init, type EChartsType } from 'echarts/core';
import { computed, onBeforeUnmount, useTemplateRef, watch } from 'vue';
import { useElementSize } from '../../components/element-size';
import { palette } from '../../style/palette';
import { chartOption, type ChartData } from './chart-option';
import type { ChartSpec } from './charts';
import MonitorCard from './MonitorCard.vue';

const props = defineProps<{ spec: ChartSpec; data: ChartData; subject: string }>();

const host = useTemplateRef<HTMLElement>('host');
const size = useElementSize(host);
let chart: EChartsType | undefined;

const latest = computed(() => {
  const value = props.data.points
    .map((point) => props.spec.series[0]?.valueOf(point))
    .findLast((v) => v !== null);
  return value === undefined ? 'no data yet' : `latest ${props.spec.format(value)}`;
});

watch([size, () => props.data, palette], ([{ width, height }]) => {
  if (!host.value || width === 0) return;
  chart ??= init(host.value);
  if (chart.getWidth() !== width || chart.getHeight() !== height) chart.resize({ width, height });
  chart.setOption(chartOption(props.spec, props.data, palette.value));
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <MonitorCard :title="spec.title" :subject="subject">
    <template v-if="spec.series.length > 1" #corner>
      <span v-for="({ name }, i) in spec.series" :key="name" class="row hint">
        <i :style="{ borderTop: `2px ${i === 0 ? 'solid' : 'dashed'} ${data.colour}` }" />{{ name }}
      </span>
    </template>
    <div><div ref="host" class="chart" role="img" :aria-label="`${spec.title} over time, ${latest}`" /></div>
  </MonitorCard>
</template>

<style scoped>
.chart {
  height: 100%;
  overflow: hidden;
}

i {
  width: 14px;
  margin-left: 4px;
}
</style>
