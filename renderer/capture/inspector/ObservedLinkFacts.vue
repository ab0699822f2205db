<script setup lang="ts">
import { computed } from 'vue';
import type { ObservedLink } from '../../../shared/model/observed';
import type { Address } from '../../../shared/model/packets';
import { formatCount, formatRatio } from '../../../shared/units';
import { formatMoment, formatRssi } from '../../components/formats';
import FigureList from '../../inspector/FigureList.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useObserved } from '../../stores/observed';
import AddressChip from './AddressChip.vue';

/** One direction of a link. */
const props = defineProps<{ from: Address; to: Address }>();
const observed = useObserved();
const link = computed(() =>
  observed.network.links.find(({ from, to }) => from === props.from && to === props.to),
);

function figuresOf({
  attempts,
  retries,
  retryRate,
  acknowledged,
  rssi,
  lastS,
}: ObservedLink): Record<string, string> {
  return {
    Transmissions: formatCount(attempts),
    Retries: retryRate === null ? '–' : `${formatCount(retries)} (${formatRatio(retryRate)})`,
    'Acknowledgements heard': formatCount(acknowledged),
    ...(rssi !== null && { 'Signal, as reported': formatRssi(rssi) }),
    'Last seen': formatMoment(lastS),
  };
}
</script>

<template>
  <InspectorSection>
    <div class="row wrapping">
      <AddressChip :address="from" />
      <span class="muted">{{ observed.nodes.get(from)?.parent === to ? 'to its parent' : 'to' }}</span>
      <AddressChip :address="to" />
    </div>
    <template v-if="link">
      <FigureList :figures="figuresOf(link)" />
      <button v-if="link.attempts > 0" class="button" @click="observed.showFrames(`from:${from} to:${to}`)">
        Show these frames
      </button>
    </template>
    <p v-else class="hint">No frame was heard in this direction.</p>
  </InspectorSection>
</template>
