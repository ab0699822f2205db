<script setup lang="ts">
import { computed, watch } from 'vue';
import type { Finding } from '../../shared/model/finding';
import SuggestionButton from '../components/SuggestionButton.vue';
import { usePlan } from '../stores/plan';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import { useWorkspace } from '../stores/workspace';
import FindingsFrame from './FindingsFrame.vue';
import PlanStatus from './PlanStatus.vue';

const [plan, run, selection, workspace] = [usePlan(), useRun(), useSelection(), useWorkspace()];

const findings = computed(() => {
  const from = (source: string, list: Finding[] = []): (Finding & { source: string })[] =>
    list.map((finding) => ({ ...finding, source }));
  const planned = new Set(plan.shown?.findings.map(({ message }) => message));
  const measured = run.report?.findings.filter(({ message }) => !planned.has(message));
  return [...from('Simulation', measured), ...from('Plan', plan.shown?.findings)];
});
const emptyNote = computed(() => {
  if (plan.shown) {
    return 'Nothing needs your attention. Problems in the plan and in a simulation are listed here.';
  }
  return plan.state === 'failed'
    ? 'Nothing can be checked without a plan. Put right the problem above first.'
    : 'Nothing has been checked yet: there is no plan.';
});

// A project that opens with errors shows them at once. After that, only the user moves the panel.
watch(
  () => plan.shown,
  (first) =>
    (workspace.findingsOpen ||= first?.findings.some(({ severity }) => severity === 'error') ?? false),
  { once: true },
);
</script>

<template>
  <FindingsFrame
    :findings="findings"
    :checked="!!plan.shown"
    :empty-note="emptyNote"
    @pick="selection.selectFinding"
  >
    <template #status><PlanStatus /></template>
    <template #default="{ finding: { flows, source } }">
      <SuggestionButton v-if="flows.length === 1 && flows[0] !== undefined" :flow-id="flows[0]" />
      <span class="chip muted">{{ source }}</span>
    </template>
  </FindingsFrame>
</template>
