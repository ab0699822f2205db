<script setup lang="ts">
import { computed } from 'vue';
import type { Finding } from '../../shared/model/finding';
import SuggestionButton from '../components/SuggestionButton.vue';
import { useSelection } from '../stores/selection';
import { SEVERITIES } from './severities';

const props = defineProps<{ finding: Finding; source: string }>();
const selection = useSelection();
const look = computed(() => SEVERITIES[props.finding.severity]);
const onlyFlow = computed(() => (props.finding.flows.length === 1 ? props.finding.flows[0] : undefined));

/** Of several flows none is the subject; the node that they have in common is. */
function select(): void {
  const { nodes, flows } = props.finding;
  selection.selectSubject({ nodes, flows: flows.length > 1 && nodes.length > 0 ? [] : flows });
}
</script>

<template>
  <li>
    <button class="subject" @click="select">
      <component :is="look.icon" :size="15" :class="look.tone" role="img" :aria-label="look.noun" />
      <span class="words">
        <strong>{{ finding.message }}</strong>
        <span class="muted">{{ finding.evidence }}</span>
        <span><span class="muted">What to do:</span> {{ finding.advice }}</span>
      </span>
    </button>
    <SuggestionButton v-if="onlyFlow !== undefined" :flow-id="onlyFlow" />
    <span class="chip muted">{{ source }}</span>
  </li>
</template>

<style scoped>
li {
  display: flex;
  align-items: start;
  gap: 8px;
  padding: 8px 12px 8px 10px;
  border-bottom: 1px solid var(--line);
}

li:hover {
  background: var(--hover);
}

.subject {
  display: flex;
  flex: 1;
  gap: 7px;
}

svg {
  margin-top: 2px;
}

.words {
  display: grid;
  font-size: 12px;
  overflow-wrap: anywhere;
}

strong {
  font-size: var(--text-body);
  font-weight: 500;
}
</style>
