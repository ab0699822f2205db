<script setup lang="ts">
import { computed } from 'vue';
import { tschOf } from '../../shared/model/defaults';
import { isPrime, primesBetween } from '../../shared/primes';
import { counted, formatMs } from '../../shared/units';
import { useActions } from '../stores/actions';
import { useMessages } from '../stores/messages';
import { useProject } from '../stores/project';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const LONGEST_PRIME_SLOTFRAME = 65_521;
const project = useProject();
const actions = useActions();
const messages = useMessages();
const tsch = computed(() => tschOf(project.current));

function setSlotframe(slots: number | undefined): void {
  const slotframe = slots === undefined || isPrime(slots) ? slots : primesBetween(slots, 2 * slots)[0];
  actions.setSettings('tsch', { slotframe });
  if (slotframe !== slots) {
    messages.notify({ text: `A slotframe is prime, so it is now ${slotframe ?? ''} slots.` });
  }
}
</script>

<template>
  <InspectorSection
    title="TSCH"
    :summary="`${formatMs(tsch.slotMs)} slots, ${counted(tsch.channels, 'channel')}`"
  >
    <NumberField
      label="Slot length"
      :value="tsch.slotMs"
      :format="{ unit: 'ms', min: 5, max: 1000 }"
      @commit="actions.setSettings('tsch', { slotMs: $event })"
    />
    <NumberField
      label="Channels"
      :value="tsch.channels"
      :format="{ min: 1, max: 16, integer: true }"
      @commit="actions.setSettings('tsch', { channels: $event })"
    />
    <NumberField
      label="Shared slots"
      tip="Slots at the start of each slotframe, kept for beacons and control traffic"
      :value="tsch.sharedSlots"
      :format="{ unit: 'slots', min: 0, max: 200, integer: true }"
      @commit="actions.setSettings('tsch', { sharedSlots: $event })"
    />
    <NumberField
      label="Slotframe"
      tip="A prime number of slots. Leave it empty, and the planner chooses."
      fallback="Automatic"
      :value="tsch.slotframe ?? undefined"
      :format="{ unit: 'slots', min: 2, max: LONGEST_PRIME_SLOTFRAME, integer: true }"
      @commit="setSlotframe"
    />
  </InspectorSection>
</template>
