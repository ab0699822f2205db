<script setup lang="ts">
import { computed } from 'vue';
import { CHANNELS } from '../../shared/model/sniffer';
import SelectInput from '../components/SelectInput.vue';
import { useLive } from '../stores/live';

/** Tunes the sniffer that has this place in the list. */
const props = defineProps<{ index: number }>();

const OPTIONS = Array.from({ length: CHANNELS.last - CHANNELS.first + 1 }, (_, i) => ({
  value: CHANNELS.first + i,
  label: `Channel ${CHANNELS.first + i}`,
}));
const live = useLive();
const channel = computed(() => live.sniffers[props.index]?.channel ?? -1);
</script>

<template>
  <SelectInput
    label="Channel"
    :value="channel"
    :options="OPTIONS"
    :otherwise="`Channel ${channel < 0 ? '–' : channel}`"
    @commit="live.tune($event, index)"
  />
</template>
