<script setup lang="ts">
import { FileQuestion, KeyRound, RadioTower, Waypoints } from '@lucide/vue';
import { computed } from 'vue';
import { UNDECODED_CAUSES } from '../../../shared/model/packets';
import { counted } from '../../../shared/units';
import { lacksKeys, undecodedCounts } from '../../capture/undecoded';
import EmptyState from '../../components/EmptyState.vue';
import { useCapture } from '../../stores/capture';
import { useLive } from '../../stores/live';
import { useObserved } from '../../stores/observed';
import { useWorkspace } from '../../stores/workspace';

/** Why the map is empty, and what to do next. */
const [capture, live, observed, workspace] = [useCapture(), useLive(), useObserved(), useWorkspace()];
const frames = computed(() => capture.report?.frames ?? 0);
const reason = computed(() => {
  const [cause, count] = undecodedCounts(capture.report)[0] ?? [];
  return cause && count
    ? `${counted(count, 'frame')}: ${UNDECODED_CAUSES[cause]}.`
    : `${counted(frames.value, 'frame')}, none of which names its sender.`;
});
</script>

<template>
  <EmptyState
    v-if="capture.report?.nodes.length"
    :icon="Waypoints"
    title="No node has been heard yet"
    text="Move the slider on, or play the capture."
  />
  <EmptyState
    v-else-if="frames > 0"
    :icon="lacksKeys(capture.report) ? KeyRound : FileQuestion"
    title="There are frames, but they show no network"
    :text="reason"
  >
    <button v-if="lacksKeys(capture.report)" class="button primary" @click="workspace.sheet = 'keys'">
      Enter a key…
    </button>
    <button class="button" @click="observed.showFrames('')">Show the frames</button>
  </EmptyState>
  <EmptyState
    v-else-if="live.sniffing"
    :icon="RadioTower"
    title="Nothing heard yet"
    :text="
      live.tunable
        ? 'The network may be on another channel. A survey listens on each in turn.'
        : 'Check that the sniffer is sending, is on the network’s channel, and is within range.'
    "
  >
    <button v-if="live.tunable && !live.surveying" class="button primary" @click="live.toggleSurvey">
      Survey the channels
    </button>
  </EmptyState>
  <EmptyState
    v-else-if="capture.report && capture.progress === null"
    :icon="FileQuestion"
    title="No IEEE 802.15.4 frames"
    text="This capture holds none. Open another, or connect a sniffer."
  >
    <button class="button" @click="workspace.sheet = 'connect'">Connect a sniffer…</button>
  </EmptyState>
</template>
