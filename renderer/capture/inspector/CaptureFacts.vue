<script setup lang="ts">
import { computed } from 'vue';
import type { CaptureReport } from '../../../shared/model/observed';
import { FRAME_KINDS, UNDECODED_CAUSES, type FrameKind } from '../../../shared/model/packets';
import { formatCount, formatMs, listed } from '../../../shared/units';
import FigureList from '../../inspector/FigureList.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useCapture } from '../../stores/capture';
import { useLive } from '../../stores/live';
import { useObserved } from '../../stores/observed';
import { undecodedCounts } from '../undecoded';
import type { Row } from './row';
import RowList from './RowList.vue';

const props = defineProps<{ report: CaptureReport }>();
const [capture, live, observed] = [useCapture(), useLive(), useObserved()];

const figures = computed(() => {
  const { frames, start, durationS, nodes, pans, decrypted } = props.report;
  const copies = capture.status?.duplicates ?? 0;
  return {
    Frames: formatCount(frames),
    ...(decrypted > 0 && { Decrypted: formatCount(decrypted) }),
    ...(copies > 0 && { 'Copies left out': formatCount(copies) }),
    ...(live.recording && { Recorded: formatCount(live.recording.frames) }),
    // A simulator, or a sniffer with no calendar, counts from 1970.
    ...(start &&
      start > '1971' && {
        Began: new Date(start).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' }),
      }),
    Duration: formatMs(durationS * 1000),
    Nodes: formatCount(nodes.length),
    [pans.length > 1 ? 'PANs' : 'PAN']: listed(pans, 2) || '–',
  };
});

function row(name: string, count: number, filter: string): Row {
  return { name, figure: formatCount(count), run: observed.showFrames.bind(null, filter, undefined) };
}

// In a fixed order, so that no row moves from under the pointer while frames come in.
const kinds = computed(() =>
  (Object.entries(FRAME_KINDS) as [FrameKind, string][]).flatMap(([kind, title]) =>
    props.report.counts[kind] > 0 ? [row(title, props.report.counts[kind], `kind:${kind}`)] : [],
  ),
);
const causes = computed(() =>
  undecodedCounts(props.report).map(([cause, count]) =>
    row(
      UNDECODED_CAUSES[cause].replace(/^./, (first) => first.toUpperCase()),
      count,
      `cause:${cause}`,
    ),
  ),
);
</script>

<template>
  <InspectorSection>
    <FigureList :figures="figures" />
    <div v-if="report.protocols.length > 0" class="row wrapping">
      <span v-for="protocol in report.protocols" :key="protocol" class="chip">{{ protocol }}</span>
    </div>
  </InspectorSection>
  <RowList title="Not decoded" :rows="causes" tip="Show these frames" />
  <RowList title="Frames by kind" :rows="kinds" tip="Show these frames" />
  <InspectorSection v-if="report.notes.length > 0" title="Notes" :summary="String(report.notes.length)">
    <p v-for="(note, i) in report.notes" :key="i" class="hint">{{ note }}</p>
  </InspectorSection>
</template>
