<script setup lang="ts">
import type { ObservedCell } from '../../../shared/model/observed';
import { counted, formatCount } from '../../../shared/units';
import FigureList from '../../inspector/FigureList.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useObserved } from '../../stores/observed';
import { CELL_ORIGINS } from '../../views/schedule/cell-origins';
import AddressChip from './AddressChip.vue';

defineProps<{ cell: ObservedCell }>();
const observed = useObserved();
</script>

<template>
  <InspectorSection>
    <div v-if="cell.from && cell.to" class="row wrapping">
      <AddressChip :address="cell.from" /> <span class="muted">sends to</span>
      <AddressChip :address="cell.to" />
    </div>
    <p v-else class="muted">Offered to every node.</p>
    <FigureList
      :figures="{
        Slotframe: String(cell.slotframe),
        'Its length': cell.slotframeLength ? counted(cell.slotframeLength, 'slot') : 'Not heard',
        'Channel offset': String(cell.channel),
        Use: cell.shared ? 'Shared' : 'Dedicated',
        'Learnt from': CELL_ORIGINS[cell.origin].title,
      }"
    />
    <button class="button" @click="observed.showFrames('', cell.frame)">
      Show frame {{ formatCount(cell.frame) }}
    </button>
  </InspectorSection>
</template>
