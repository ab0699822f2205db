<script setup lang="ts">
import type { CommandId } from '../shell/commands';
import TopBar from '../shell/TopBar.vue';
import WindowFrame from '../shell/WindowFrame.vue';
import type { CaptureSource } from '../stores/capture';
import { useLive } from '../stores/live';
import CaptureBanners from './CaptureBanners.vue';
import CaptureControls from './CaptureControls.vue';
import CaptureFindings from './CaptureFindings.vue';
import ObservedInspector from './inspector/ObservedInspector.vue';

defineProps<{ source: CaptureSource }>();

const FILE_MENU: CommandId[][] = [
  ['save', 'save-project'],
  ['keys', 'close'],
];
const live = useLive();
</script>

<template>
  <WindowFrame>
    <template #top>
      <TopBar :menu="FILE_MENU" :name="source.name" :path="source.path" :unsaved="live.unsaved">
        <CaptureControls />
      </TopBar>
    </template>
    <template #bottom>
      <CaptureBanners />
      <CaptureFindings />
    </template>
    <template #inspector><ObservedInspector /></template>
  </WindowFrame>
</template>
