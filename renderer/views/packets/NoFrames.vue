<script setup lang="ts">
import { List } from '@lucide/vue';
import type { PacketSource } from '../../../shared/api';
import EmptyState from '../../components/EmptyState.vue';
import { useLive } from '../../stores/live';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';

defineProps<{ source: PacketSource }>();

const [live, project, run] = [useLive(), useProject(), useRun()];
</script>

<template>
  <EmptyState
    v-if="source === 'capture' && !live.awaitingFrames"
    :icon="List"
    title="No IEEE 802.15.4 frames"
    text="This capture holds none."
  />
  <EmptyState
    v-else-if="source === 'capture' || run.active"
    :icon="List"
    title="No frames yet"
    :text="`They appear here as they are ${source === 'capture' ? 'heard' : 'sent'}.`"
  />
  <EmptyState
    v-else
    :icon="List"
    title="Nothing is running"
    text="Run the simulation to see every frame that its nodes send, decoded as a sniffer's would be."
  >
    <button class="button primary" :disabled="project.nodes.size === 0" @click="run.start">
      Run the simulation
    </button>
  </EmptyState>
</template>
