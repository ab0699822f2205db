<script setup lang="ts">
import { computed } from 'vue';
import type { ObservedLink, ObservedNode } from '../../../shared/model/observed';
import { formatCount, formatRatio } from '../../../shared/units';
import { formatMoment, formatRssi } from '../../components/formats';
import { SEVERITIES } from '../../findings/severities';
import FigureList from '../../inspector/FigureList.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useObserved } from '../../stores/observed';
import { wholePercent } from '../../views/network/colour-scales';
import { formatRank } from '../../views/observed/scales';
import AddressChip from './AddressChip.vue';
import type { Row } from './row';
import RowList from './RowList.vue';

const props = defineProps<{ node: ObservedNode }>();
const observed = useObserved();

const STATES = { active: 'Active', silent: 'Silent', unheard: 'Named by others, never heard' };

const figures = computed(() => {
  const { state, rank, hops, parentChanges, frames, firstS, lastS, retryRate, rssi, battery } = props.node;
  return {
    State: STATES[state],
    ...(rank !== null && { Rank: formatRank(rank) }),
    'Hops to the root': String(hops ?? '–'),
    'Parent changes': formatCount(parentChanges),
    'Frames sent': formatCount(frames),
    'First seen': formatMoment(firstS),
    'Last sent': lastS === null ? '–' : formatMoment(lastS),
    Retries: formatRatio(retryRate),
    ...(rssi !== null && { 'Signal at the sniffer': formatRssi(rssi) }),
    ...(battery !== null && { Battery: formatRatio(battery) }),
  };
});
const children = computed(() => observed.network.nodes.filter(({ parent }) => parent === props.node.address));
const findings = computed(() => observed.findings.filter(({ nodes }) => nodes.includes(props.node.address)));

function rowOf({ from, to, attempts, retryRate, rssi }: ObservedLink): Row {
  const retries = retryRate ? `, ${wholePercent(retryRate)} retries` : '';
  return {
    name:
      from === props.node.address
        ? `→\u00a0${observed.shortNameOf(to)}`
        : `←\u00a0${observed.shortNameOf(from)}`,
    figure: attempts > 0 ? `${formatCount(attempts)} sent${retries}` : formatRssi(rssi),
    run: observed.select.bind(null, { kind: 'link', a: from, b: to }),
  };
}

const links = computed(() =>
  (['from', 'to'] as const)
    .flatMap((end) => observed.network.links.filter((link) => link[end] === props.node.address))
    .map(rowOf),
);
</script>

<template>
  <InspectorSection>
    <div v-if="!node.root" class="row">
      <span class="muted spacer">Parent</span>
      <AddressChip v-if="node.parent" :address="node.parent" />
      <span v-else>Not known</span>
    </div>
    <FigureList
      :figures="figures"
      :warnings="{ State: node.state === 'silent' ? 'It has stopped sending' : undefined }"
    />
    <button class="button" @click="observed.showFrames(`node:${node.address}`)">Show its frames</button>
  </InspectorSection>
  <InspectorSection v-if="findings.length > 0" title="Findings" :summary="String(findings.length)">
    <button
      v-for="(finding, i) in findings"
      :key="i"
      class="row finding"
      @click="observed.showFinding(finding)"
    >
      <component
        :is="SEVERITIES[finding.severity].icon"
        :size="14"
        :class="SEVERITIES[finding.severity].tone"
      />
      {{ finding.message }}
    </button>
  </InspectorSection>
  <InspectorSection v-if="children.length > 0" title="Children" :summary="String(children.length)">
    <div class="row wrapping">
      <AddressChip v-for="{ address } in children" :key="address" :address="address" />
    </div>
  </InspectorSection>
  <RowList title="Links" :rows="links" />
</template>

<style scoped>
.finding {
  align-items: start;
  font-size: 12px;
}

.finding:hover {
  color: var(--accent);
}

svg {
  margin-top: 2px;
}
</style>
