<script setup lang="ts">
import { init, type EChartsType } from 'echarts/core';
import { onBeforeUnmount, useTemplateRef, watch } from 'vue';
import type { FigureRow } from '../../../shared/model/comparison';
import { useElementSize } from '../../components/element-size';
import { palette } from '../../style/palette';
import { AXIS_PX, intervalOption, LINE_PX, type Mark } from './interval-option';

const props = defineProps<{ row: FigureRow; marks: Mark[]; signed?: boolean; label: string }>();

const host = useTemplateRef<HTMLElement>('host');
const size = useElementSize(host);
let chart: EChartsType | undefined;

watch([size, () => props.marks, palette], ([{ width, height }]) => {
  if (!host.value || width === 0) return;
  chart ??= init(host.value);
  if (chart.getWidth() !== width || chart.getHeight() !== height) chart.resize({ width, height });
  chart.setOption(intervalOption(props.row, props.marks, props.signed, palette.value), { notMerge: true });
});
onBeforeUnmount(() => chart?.dispose());
</script>

<template>
  <div
    ref="host"
    role="img"
    :aria-label="label"
    :style="{ height: `${marks.length * LINE_PX + AXIS_PX}px` }"
  />
</template>

<style scoped>
div {
  overflow: hidden;
}
</style>
