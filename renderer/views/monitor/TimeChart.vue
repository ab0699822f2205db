<script setup lang="ts">
import { init, type EChartsType } from 'echarts/core';
import { computed, onBeforeUnmount, useTemplateRef, watch } from 'vue';
import { useElementSize } from '../../components/element-size';
import { palette } from '../../style/palette';
import { chartOption, type Plot } from './chart-option';
import MonitorCard from './MonitorCard.vue';

const props = defineProps<{ plot: Plot; subject: string }>();

const host = useTemplateRef<HTMLElement>('host');
const size = useElementSize(host);
let chart: EChartsType | undefined;

const latest = computed(() => {
  const value = props.plot.series[0]?.points.findLast((point) => point[1] !== null)?.[1] ?? null;
  return value === null ? 'no data yet' : `latest ${props.plot.format(value)}`;
});

watch([size, () => props.plot, palette], ([{ width, height }]) => {
  if (!host.value || width === 0) return;
  chart ??= init(host.value);
  if (chart.getWidth() !== width || chart.getHeight() !== height) chart.resize({ width, height });
  chart.setOption(chartOption(props.plot, palette.value, width));
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <MonitorCard :title="plot.title" :subject="subject">
    <template v-if="plot.series.length > 1" #corner>
      <span v-for="({ name }, i) in plot.series" :key="name" class="row hint">
        <i :style="{ borderTop: `2px ${i === 0 ? 'solid' : 'dashed'} ${plot.colour}` }" />{{ name }}
      </span>
    </template>
    <div><div ref="host" class="chart" role="img" :aria-label="`${plot.title} over time, ${latest}`" /></div>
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
