<script setup lang="ts">
import { Pause, Play, SkipForward } from '@lucide/vue';
import { computed } from 'vue';
import type { CaptureFinding, CaptureReport } from '../../../shared/model/observed';
import { formatMoment } from '../../components/formats';
import IconButton from '../../components/IconButton.vue';
import { useViewKeys } from '../../components/view-keys';
import { bySeverity, SEVERITIES } from '../../findings/severities';
import { useObserved } from '../../stores/observed';

const props = defineProps<{ report: CaptureReport }>();

/** The slider's positions. Whole numbers, so that its end is exactly the latest. */
const STEPS = 1000;
const KEY_STEPS = 10;
/** Findings nearer than this part of the track share a mark: that of the worst. */
const MARK_SHARE = 0.03;

const observed = useObserved();
const timeS = computed(() => observed.atS ?? observed.durationS);
const share = computed(() => timeS.value / observed.durationS);
const end = computed(() => formatMoment(observed.durationS));
const spoken = computed(() => `${formatMoment(timeS.value)} of ${end.value}`);

/** In a box of one by one. The root of the count, so that one burst does not flatten the rest. */
const histogram = computed(() => {
  const { stepS, frames } = props.report.activity;
  const most = Math.max(1, ...frames);
  const tops = frames.map(
    (count, i) => `V${1 - Math.sqrt(count / most)}H${Math.min(1, ((i + 1) * stepS) / observed.durationS)}`,
  );
  return `M0 1${tops.join('')}V1Z`;
});

const marks = computed(() => {
  const placed: { finding: CaptureFinding; at: number; messages: string[] }[] = [];
  for (const finding of observed.findings.toSorted(bySeverity)) {
    if (finding.atS === null) continue;
    const at = Math.min(1, finding.atS / observed.durationS);
    const near = placed.find((mark) => Math.abs(mark.at - at) < MARK_SHARE);
    if (near) near.messages.push(finding.message);
    else placed.push({ finding, at, messages: [finding.message] });
  }
  return placed;
});

function slide(event: Event): void {
  observed.seek(((event.target as HTMLInputElement).valueAsNumber / STEPS) * observed.durationS);
}

function step(by: number): void {
  observed.seek(timeS.value + (by * KEY_STEPS * observed.durationS) / STEPS);
}

useViewKeys(() => ({
  ',': step.bind(null, -1),
  '.': step.bind(null, 1),
  Home: observed.seek.bind(null, 0),
  End: observed.seek.bind(null, null),
}));
</script>

<template>
  <div class="slider row" role="group" aria-label="Time">
    <IconButton
      :icon="observed.playing ? Pause : Play"
      :label="observed.playing ? 'Pause' : 'Play'"
      tip="Play or pause (Space)"
      @click="observed.togglePlaying"
    />
    <span class="figure" role="timer" aria-label="Time in the capture" :style="{ width: `${end.length}ch` }">
      {{ formatMoment(timeS) }}
    </span>
    <div class="track">
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><path :d="histogram" /></svg>
      <div class="future" :style="{ left: `${share * 100}%` }" />
      <input
        type="range"
        :max="STEPS"
        :value="Math.round(share * STEPS)"
        aria-label="Time"
        :aria-valuetext="spoken"
        title="Frames over time. Drag to see the network as it was"
        @input="slide"
        @keydown.left.prevent="step(-1)"
        @keydown.right.prevent="step(1)"
        @keydown.space.prevent="observed.togglePlaying"
      />
      <button
        v-for="({ finding, at, messages }, i) in marks"
        :key="i"
        class="mark"
        :class="SEVERITIES[finding.severity].tone"
        :style="{ left: `${at * 100}%` }"
        :aria-label="`At ${formatMoment(finding.atS ?? 0)}: ${finding.message}`"
        :title="messages.join('\n')"
        tabindex="-1"
        @click="observed.showFinding(finding)"
      >
        <component :is="SEVERITIES[finding.severity].icon" :size="13" />
      </button>
    </div>
    <button
      class="chip"
      :aria-pressed="observed.atS === null"
      title="Show the network as last known, and follow new frames (End)"
      @click="observed.seek(null)"
    >
      <SkipForward :size="12" /> Latest
    </button>
  </div>
</template>

<style scoped>
.slider {
  flex: none;
  padding: 3px 10px 5px 6px;
  border-top: 1px solid var(--line);
}

[role='timer'] {
  text-align: right;
}

.track {
  position: relative;
  flex: 1;
  height: 42px;
  margin: 0 10px;
}

.track > svg,
.future,
input {
  position: absolute;
  bottom: 0;
  height: 26px;
}

.track > svg {
  width: 100%;
  border-bottom: 1px solid var(--line-strong);
  fill: var(--ramp-1);
}

.future {
  right: 0;
  border-left: 2px solid var(--accent);
  background: color-mix(in srgb, var(--surface) 65%, transparent);
  translate: -1px;
}

.future::before {
  position: absolute;
  top: 7px;
  left: -7px;
  width: 8px;
  height: 8px;
  border: 2px solid var(--surface);
  border-radius: 50%;
  background: var(--accent);
  content: '';
}

/* The native slider takes the pointer and the keys, unseen. Its thumb's centre stops short of its ends. */
input {
  left: -8px;
  width: calc(100% + 16px);
  margin: 0;
  opacity: 0;
  cursor: pointer;
}

.track:has(input:focus-visible) > svg {
  outline: 2px solid var(--accent);
  outline-offset: 1px;
}

.mark {
  position: absolute;
  display: flex;
  padding: 1px;
  translate: -50%;
}
</style>
