<script setup lang="ts">
import { CircleAlert, TriangleAlert, Unplug } from '@lucide/vue';
import { connection } from '../host/connection';
import StatusBanner from '../shell/StatusBanner.vue';
import { useCapture } from '../stores/capture';
import { useLive } from '../stores/live';

const [capture, live] = [useCapture(), useLive()];
</script>

<template>
  <StatusBanner v-if="connection !== 'open'" :icon="Unplug" bad>
    The connection to Meshwright is lost; trying again.
    {{ capture.source?.live ? 'Sniffing and recording have ended.' : 'The capture will be read again.' }}
  </StatusBanner>
  <StatusBanner v-else-if="capture.failure" :icon="CircleAlert" bad>{{ capture.failure }}</StatusBanner>
  <template v-if="live.sniffing">
    <StatusBanner v-if="capture.status?.recording?.failure" :icon="CircleAlert" bad>
      The recording has stopped. {{ capture.status.recording.failure }}
      <template #buttons
        ><button class="button small" @click="live.toggleRecording">Record again…</button></template
      >
    </StatusBanner>
    <template v-for="({ name, trouble }, i) in live.sniffers" :key="i">
      <StatusBanner v-if="trouble" :icon="TriangleAlert">
        <template v-if="live.sniffers.length > 1">{{ name }}: </template>{{ trouble.message }}
        <span class="muted">{{ trouble.advice }}</span>
      </StatusBanner>
    </template>
  </template>
</template>
