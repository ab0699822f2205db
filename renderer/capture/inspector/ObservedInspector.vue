<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { formatMoment } from '../../components/formats';
import IconButton from '../../components/IconButton.vue';
import InspectorFrame from '../../inspector/InspectorFrame.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useCapture } from '../../stores/capture';
import { useObserved } from '../../stores/observed';
import AddressChip from './AddressChip.vue';
import CaptureFacts from './CaptureFacts.vue';
import ObservedCellFacts from './ObservedCellFacts.vue';
import ObservedLinkFacts from './ObservedLinkFacts.vue';
import ObservedNodeFacts from './ObservedNodeFacts.vue';
import SnifferSections from './SnifferSections.vue';

const [capture, observed] = [useCapture(), useObserved()];
/** Of several, the first: a finding names its main subject first. */
const node = computed(() => observed.nodes.get(observed.selectedIds[0] ?? ''));

const heading = computed(() => {
  const { selection } = observed;
  switch (selection?.kind) {
    case undefined:
      return { kind: '', name: 'Capture' };
    case 'nodes':
      return {
        kind: node.value?.root ? 'Root' : '',
        name: selection.ids[0] ?? '',
      };
    case 'link':
      return { kind: 'Link', name: [selection.a, selection.b].map(observed.shortNameOf).join(' – ') };
    case 'cell':
      return { kind: 'Cell', name: `Slot ${selection.cell.slot}` };
  }
});
</script>

<template>
  <InspectorFrame v-bind="heading">
    <template v-if="observed.selection" #buttons>
      <IconButton :icon="X" label="Back to the capture" @click="observed.select(null)" />
    </template>
    <p v-if="observed.selection && observed.atS !== null" class="row hint past">
      <span class="spacer">As it was at {{ formatMoment(observed.atS) }}</span>
      <button class="link" @click="observed.seek(null)">Show the latest</button>
    </p>
    <InspectorSection v-if="observed.selectedIds.length > 1">
      <div class="row wrapping">
        <span class="muted">Selected with</span>
        <AddressChip v-for="address in observed.selectedIds.slice(1)" :key="address" :address="address" />
      </div>
    </InspectorSection>
    <template v-if="!observed.selection">
      <SnifferSections />
      <CaptureFacts v-if="capture.report" :report="capture.report" />
    </template>
    <ObservedNodeFacts v-else-if="node" :node="node" />
    <ObservedCellFacts v-else-if="observed.cell" :cell="observed.cell" />
    <template v-else-if="observed.selection.kind === 'link'">
      <ObservedLinkFacts :from="observed.selection.a" :to="observed.selection.b" />
      <ObservedLinkFacts :from="observed.selection.b" :to="observed.selection.a" />
    </template>
    <InspectorSection v-else><p class="hint">It is not known at this time.</p></InspectorSection>
  </InspectorFrame>
</template>

<style scoped>
.past {
  padding: 5px 14px;
  background: var(--accent-soft);
}
</style>
