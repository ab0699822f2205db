<script setup lang="ts">
import type { SnifferStatus } from '../../../shared/model/sniffer';
import { counted, formatCount } from '../../../shared/units';
import FigureList from '../../inspector/FigureList.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useLive } from '../../stores/live';
import ChannelSelect from '../ChannelSelect.vue';
import { PROTOCOL_NAMES, SNIFFER_STATES } from '../sniffer-words';

const live = useLive();

function figuresOf(sniffer: SnifferStatus): Record<string, string> {
  const { name, state, protocol, channel, frames, noiseBytes, reconnections } = sniffer;
  return {
    At: name,
    State: SNIFFER_STATES[live.sniffing ? state : 'stopped'],
    Protocol: protocol ? PROTOCOL_NAMES[protocol] : 'Not known yet',
    Channel: String(channel ?? '–'),
    'Frames it heard': formatCount(frames),
    ...(noiseBytes > 0 && { Noise: counted(noiseBytes, 'byte') }),
    ...(reconnections > 0 && { Reconnected: counted(reconnections, 'time') }),
  };
}
</script>

<template>
  <InspectorSection
    v-for="(sniffer, i) in live.sniffers"
    :key="i"
    :title="live.sniffers.length > 1 ? `Sniffer ${i + 1}` : 'Sniffer'"
    :summary="sniffer.name"
  >
    <FigureList
      :figures="figuresOf(sniffer)"
      :warnings="{ State: live.sniffing ? sniffer.trouble?.message : undefined }"
    />
    <ChannelSelect v-if="live.sniffing && sniffer.tunable && live.sniffers.length > 1" :index="i" />
  </InspectorSection>
</template>
