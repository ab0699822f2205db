<script setup lang="ts">
import { Triangle, X } from '@lucide/vue';
import { computed } from 'vue';
import { roundStep } from '../../components/round-step';
import { formatCount } from '../../../shared/units';
import { usePlaces } from '../../stores/places';
import { useRun } from '../../stores/run';
import { palette } from '../../style/palette';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';

const props = defineProps<{ colourBy: ColourBy; pxPerM: number; hiddenLinks: number; anyCutOff: boolean }>();

const LONGEST_BAR_PX = 110;
const UNCOLOURED: Partial<Record<ColourBy, string>> = { battery: 'mains', hops: 'none' };
const run = useRun();
const places = usePlaces();
const scale = computed(() => COLOUR_SCALES[props.colourBy]);
const barM = computed(() => roundStep(LONGEST_BAR_PX / props.pxPerM));
</script>

<template>
  <div class="strip hint">
    <div class="legend" role="group" aria-label="Legend">
      <div>
        <p>{{ scale.title }}</p>
        <ol class="ramp figure">
          <li v-for="(step, i) in scale.steps" :key="step" :style="{ '--fill': palette.ramp[i] }">
            {{ step }}
          </li>
          <li v-if="UNCOLOURED[colourBy]" class="hollow">{{ UNCOLOURED[colourBy] }}</li>
        </ol>
      </div>
      <div>
        <ul class="keys">
          <li><i class="root" />Root</li>
          <li><i class="line route" />Route</li>
          <li><i class="line weak" />Weak link</li>
          <li><i class="line" />Spare link</li>
          <template v-if="run.active">
            <li><i class="scanning" />Joining</li>
            <li><X :size="12" :stroke-width="4" class="danger" />Failed</li>
          </template>
          <li v-if="anyCutOff"><Triangle :size="12" :stroke-width="3" class="danger" />Cut off</li>
        </ul>
      </div>
    </div>
    <div class="notes">
      <p v-if="!places.toScale">Not to scale: drawn from the links</p>
      <p v-else class="bar figure" :style="{ width: `${barM * pxPerM}px` }">
        {{ barM >= 1000 ? `${barM / 1000} km` : `${barM} m` }}
      </p>
      <p v-if="hiddenLinks > 0 && places.all.size > 0">
        {{ formatCount(hiddenLinks) }} more links: select a node to see its own
      </p>
    </div>
  </div>
</template>

<style scoped>
.strip {
  position: absolute;
  inset: auto 10px 10px;
  display: flex;
  align-items: end;
  justify-content: space-between;
  gap: 12px;
  font-size: 11px;
  pointer-events: none;
}

.legend {
  display: flex;
  flex: none;
  align-items: center;
  gap: 16px;
  padding: 6px 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.ramp {
  display: flex;
  gap: 1px;
  margin-top: 3px;
}

.ramp li {
  width: 42px;
  font-size: 10.5px;
  text-align: center;
}

.ramp li::before {
  display: block;
  height: 7px;
  margin-bottom: 1px;
  background: var(--fill);
  content: '';
}

.hollow::before {
  box-shadow: inset 0 0 0 1px var(--faint);
}

.keys {
  display: grid;
  grid-auto-flow: column;
  grid-template-rows: auto auto;
  gap: 4px 12px;
}

.keys li {
  display: grid;
  grid-template-columns: 16px auto;
  align-items: center;
  gap: 5px;
}

.keys li > * {
  justify-self: center;
}

.root,
.scanning {
  width: 11px;
  height: 11px;
  border: 2px solid var(--ink);
  border-radius: 3px;
}

.scanning {
  border: 1.5px dashed var(--muted);
  border-radius: 50%;
}

.line {
  width: 16px;
  border-top: 1px solid var(--line-strong);
}

.route {
  border-top: 2px solid var(--map-route);
}

.weak {
  border-top: 2px dashed var(--map-route);
}

.notes {
  display: grid;
  gap: 3px;
  justify-items: end;
  padding: 2px 6px 4px;
  border-radius: var(--radius);
  background: var(--surface);
  text-align: right;
}

.bar {
  border-bottom: 2px solid var(--muted);
  text-align: center;
}
</style>
