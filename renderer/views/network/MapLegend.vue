<script setup lang="ts">
import { computed } from 'vue';
import { roundStep } from '../../components/round-step';
import { formatCount } from '../../../shared/units';
import { usePlaces } from '../../stores/places';
import { usePlan } from '../../stores/plan';
import { useRun } from '../../stores/run';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';
import LegendStrip from './LegendStrip.vue';

const props = defineProps<{ colourBy: ColourBy; pxPerM: number; hiddenLinks: number; anyCutOff: boolean }>();

const LONGEST_BAR_PX = 110;
const UNCOLOURED: Partial<Record<ColourBy, string>> = { battery: 'mains', hops: 'none' };
const run = useRun();
const places = usePlaces();
const plan = usePlan();
const scale = computed(() => ({
  ...COLOUR_SCALES[props.colourBy],
  ...(props.colourBy === 'load' && !plan.scheduled && { title: 'Channel busy, %' }),
}));
const barM = computed(() => roundStep(LONGEST_BAR_PX / props.pxPerM));
</script>

<template>
  <LegendStrip
    :scale="scale"
    :uncoloured="UNCOLOURED[colourBy]"
    :keys="{
      root: 'Root',
      route: 'Route',
      weak: 'Weak link',
      link: 'Spare link',
      scanning: run.active && 'Joining',
      down: run.active && 'Failed',
      cut: anyCutOff && 'Cut off',
    }"
  >
    <p v-if="!places.toScale">Not to scale: drawn from the links</p>
    <p v-else class="bar figure" :style="{ width: `${barM * pxPerM}px` }">
      {{ barM >= 1000 ? `${barM / 1000} km` : `${barM} m` }}
    </p>
    <p v-if="hiddenLinks > 0 && places.all.size > 0">
      {{ formatCount(hiddenLinks) }} more links: select a node to see its own
    </p>
  </LegendStrip>
</template>

<style scoped>
.bar {
  border-bottom: 2px solid var(--muted);
  text-align: center;
}
</style>
