<script setup lang="ts">
import { ChartNoAxesGantt } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { grouped } from '../../../shared/grouped';
import type { ObservedCell } from '../../../shared/model/observed';
import { counted } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import { formatMoment } from '../../components/formats';
import SelectInput from '../../components/SelectInput.vue';
import { useCapture } from '../../stores/capture';
import { useObserved } from '../../stores/observed';
import { flowColour } from '../../style/palette';
import TimeSlider from '../observed/TimeSlider.vue';
import { CELL_ORIGINS } from './cell-origins';
import type { Scene } from './paint';
import SlotTimeline from './SlotTimeline.vue';
import { litAmong, timelineOf, type RowId, type RowsBy } from './timeline';
import TimelineFrame from './TimelineFrame.vue';

/** Past this many, only the channel offsets that have cells get a row. */
const MOST_OFFSETS = 16;

const [capture, observed] = [useCapture(), useObserved()];
const timeline = useTemplateRef<{ zoom: (factor: number) => Promise<void> }>('timeline');
const rowsBy = ref<RowsBy>('channel');
const wanted = ref<number | null>(null);

const lastCellsS = computed(() => capture.report?.lastCellsS ?? null);
const slotframes = computed(() => grouped(observed.network.cells, ({ slotframe }) => slotframe));
const options = computed(() =>
  [...slotframes.value.keys()].sort((p, q) => p - q).map((value) => ({ value, label: `Slotframe ${value}` })),
);
/** The user's choice while it has cells, else the fullest. */
const cells = computed(
  () =>
    slotframes.value.get(wanted.value ?? -1) ??
    [...slotframes.value.values()].sort((p, q) => q.length - p.length)[0],
);
const lengthSlots = computed(() => cells.value?.find((cell) => cell.slotframeLength)?.slotframeLength);
const origins = computed(() => new Set(cells.value?.map(({ origin }) => CELL_ORIGINS[origin])));

function nameOf(id: RowId): string {
  return id === null ? 'All' : observed.shortNameOf(String(id));
}

function isSelected({ from, to }: ObservedCell): boolean {
  const { selection, selectedIds } = observed;
  if (selection?.kind === 'link') {
    return [selection.a, selection.b].every((end) => end === from || end === to);
  }
  return selectedIds.some((id) => id === from || id === to);
}

const scene = computed((): Scene<ObservedCell> | null => {
  const shown = cells.value;
  if (!shown) return null;
  const past = (field: 'slot' | 'channel'): number =>
    shown.reduce((most, cell) => Math.max(most, cell[field] + 1), 0);
  return {
    slots: { slotframe: Math.max(lengthSlots.value ?? 0, past('slot')), sharedSlots: 0, slotMs: null },
    timeline: timelineOf(
      { cells: shown, channels: past('channel') > MOST_OFFSETS ? 0 : past('channel') },
      rowsBy.value,
      [null],
    ),
    colourOf: ({ origin }) => flowColour(CELL_ORIGINS[origin].series),
    titleOf: ({ origin, shared }) => `${CELL_ORIGINS[origin].title}${shared ? ', shared' : ''}`,
    endsOf: ({ from, to }) => [nameOf(from), nameOf(to)],
    rowTitle: (id) => (rowsBy.value === 'node' ? nameOf(id) : `Offset ${String(id)}`),
    isLit: litAmong(shown, isSelected),
    selected: observed.cell,
  };
});
</script>

<template>
  <div class="view">
    <TimelineFrame v-if="cells && scene" v-model="rowsBy" :timeline="timeline">
      <template #facts>
        <SelectInput
          label="Slotframe"
          :value="cells[0].slotframe"
          :options="options"
          @commit="wanted = $event"
        />
        <span class="hint figure spacer">
          {{ lengthSlots ? counted(lengthSlots, 'slot') : 'Length not heard' }} ·
          {{ counted(cells.length, 'cell') }} seen
        </span>
      </template>
      <SlotTimeline
        ref="timeline"
        :scene="scene"
        :hop-of="({ from, to }) => `${nameOf(from)} → ${nameOf(to)}`"
        :selection="observed.selection"
        @choose="observed.select($event && { kind: 'cell', cell: $event })"
      />
      <template #legend>
        <span class="hint">Learnt from</span>
        <span v-for="{ title, series } in origins" :key="title" class="chip">
          <i class="swatch" :style="{ background: flowColour(series) }" />{{ title }}
        </span>
      </template>
    </TimelineFrame>
    <EmptyState
      v-else
      :icon="ChartNoAxesGantt"
      title="No cell is known at this time"
      text="Cells are learnt from beacons, 6P and OpenPath messages. Move the slider to see those of another time."
    >
      <button v-if="capture.report?.cells.length" class="button primary" @click="observed.seek(null)">
        Show the latest cells
      </button>
      <button v-else-if="lastCellsS !== null" class="button primary" @click="observed.seek(lastCellsS)">
        Show the cells at {{ formatMoment(lastCellsS) }}
      </button>
    </EmptyState>
    <TimeSlider v-if="capture.report?.durationS" :report="capture.report" />
  </div>
</template>
