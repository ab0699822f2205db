<script setup lang="ts">
import { Circle, DraftingCompass, FileSearch, KeyRound, Radio, Square } from '@lucide/vue';
import { computed } from 'vue';
import { counted, formatMs } from '../../shared/units';
import { currentCommands, perform } from '../shell/commands';
import SourceBadge from '../shell/SourceBadge.vue';
import { useCapture } from '../stores/capture';
import { useLive } from '../stores/live';
import { useObserved } from '../stores/observed';
import ChannelSelect from './ChannelSelect.vue';
import { SNIFFER_STATES } from './sniffer-words';

const [capture, live, observed] = [useCapture(), useLive(), useObserved()];

const lagging = computed(() => live.sniffers.find(({ state }) => state !== 'listening'));
const troubled = computed(() => !!lagging.value || live.sniffers.some(({ trouble }) => trouble));
const phase = computed(() => {
  if (capture.progress !== null && !capture.failure) return `Reading ${Math.floor(capture.progress * 100)} %`;
  if (!live.sniffing) return capture.source?.live ? 'Stopped' : '';
  if (live.surveying) return 'Surveying';
  return SNIFFER_STATES[lagging.value?.state ?? 'listening'];
});
</script>

<template>
  <div class="row controls" role="group" aria-label="Capture">
    <SourceBadge
      :icon="live.sniffing ? Radio : FileSearch"
      :source="live.sniffing ? 'Live' : 'Capture'"
      :phase="phase"
      :tone="live.sniffing ? (troubled ? 'troubled' : 'live') : undefined"
    />
    <span class="figure">
      {{ counted(capture.report?.frames ?? 0, 'frame') }}
      <span v-if="observed.durationS > 0" class="muted">in {{ formatMs(observed.durationS * 1000) }}</span>
    </span>
    <template v-if="live.sniffing">
      <ChannelSelect v-if="live.sniffers.length === 1 && live.tunable" :index="0" />
      <button
        class="button"
        :title="live.recording?.path ?? 'Write the frames so far to a file, then each new one (R)'"
        @click="live.toggleRecording"
      >
        <Circle
          :size="11"
          :class="{ danger: live.recording }"
          :fill="live.recording ? 'currentColor' : 'none'"
        />
        {{ live.recording ? 'Stop recording' : 'Record…' }}
      </button>
      <button class="button" title="Stop sniffing. The frames stay open" @click="live.stop">
        <Square :size="11" fill="currentColor" /> Stop
      </button>
    </template>
    <div class="row" :class="{ crowded: live.sniffing }">
      <button class="button" title="Keys and contexts (K)" @click="perform(currentCommands().keys)">
        <KeyRound :size="14" /><span>Keys</span>
      </button>
      <button
        class="button"
        title="Save as project: plan and simulate the network that was heard"
        :disabled="!capture.report?.nodes.length"
        @click="perform(currentCommands()['save-project'])"
      >
        <DraftingCompass :size="14" /><span>Save as project</span>
      </button>
    </div>
  </div>
</template>

<style scoped>
.controls,
.controls > .row {
  gap: 8px;
}

.figure {
  margin: 0 4px;
}

/* The file menu has both. */
@media (width < 1240px) {
  .crowded {
    display: none;
  }
}
</style>
