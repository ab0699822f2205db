<script setup lang="ts">
import { computed, watch } from 'vue';
import { counted } from '../../shared/units';
import FindingsFrame from '../findings/FindingsFrame.vue';
import { useCapture } from '../stores/capture';
import { useLive } from '../stores/live';
import { useObserved } from '../stores/observed';
import { useWorkspace } from '../stores/workspace';
import { isAboutKeys } from './undecoded';

const [capture, live, observed, workspace] = [useCapture(), useLive(), useObserved(), useWorkspace()];
const checked = computed(() => !!capture.report?.frames && capture.progress === null);
const emptyNote = computed(() => {
  if (checked.value) return 'Nothing that was heard needs your attention.';
  return live.awaitingFrames ? 'Findings are listed as frames come in.' : 'There are no frames to check.';
});

// The first thing that is wrong opens the panel. After that, only the user moves it.
let opened = false;
watch(
  () => observed.findings.some(({ severity }) => severity !== 'info'),
  (troubled) => {
    if (troubled && !opened) workspace.findingsOpen = opened = true;
  },
  { immediate: true },
);
</script>

<template>
  <FindingsFrame
    :findings="observed.findings"
    :checked="checked"
    :empty-note="emptyNote"
    @pick="observed.showFinding"
  >
    <template #status>
      <span class="muted clipped" role="status" aria-label="Capture status">
        {{
          [counted(capture.report?.nodes.length ?? 0, 'node'), ...(capture.report?.protocols ?? [])].join(
            ' · ',
          )
        }}
      </span>
    </template>
    <template #default="{ finding }">
      <button v-if="isAboutKeys(finding)" class="button small primary" @click="workspace.sheet = 'keys'">
        Enter a key…
      </button>
      <button
        v-if="finding.frames.length > 0"
        class="button small"
        title="Show the evidence in the Packets view"
        @click="observed.showFrames(`frame:${finding.frames.join()}`, finding.frames[0])"
      >
        Show {{ counted(finding.frames.length, 'frame') }}
      </button>
    </template>
  </FindingsFrame>
</template>
