<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import type { Finding } from '../../shared/model/finding';
import { counted } from '../../shared/units';
import { usePlan } from '../stores/plan';
import { useRun } from '../stores/run';
import { useWorkspace } from '../stores/workspace';
import FindingRow from './FindingRow.vue';
import PlanStatus from './PlanStatus.vue';
import { SEVERITIES } from './severities';

const PAGE = 50;
const plan = usePlan();
const run = useRun();
const workspace = useWorkspace();
const shownCount = ref(PAGE);

const findings = computed(() => {
  const from = (source: string, list: Finding[] = []): { source: string; finding: Finding }[] =>
    list.map((finding) => ({ source, finding }));
  const planned = new Set(plan.shown?.findings.map(({ message }) => message));
  const measured = run.report?.findings.filter(({ message }) => !planned.has(message));
  return [...from('Simulation', measured), ...from('Plan', plan.shown?.findings)].sort(
    (p, q) => SEVERITIES[p.finding.severity].rank - SEVERITIES[q.finding.severity].rank,
  );
});
const tallies = computed(() =>
  Object.entries(SEVERITIES)
    .map(([severity, look]) => ({
      ...look,
      count: findings.value.filter((f) => f.finding.severity === severity).length,
    }))
    .filter(({ count }) => count > 0),
);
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
  <section class="panel" aria-label="Findings">
    <div class="row bar">
      <button
        class="row toggle"
        :aria-expanded="workspace.findingsOpen"
        title="Show or hide the findings (J)"
        @click="workspace.findingsOpen = !workspace.findingsOpen"
      >
        <ChevronRight :size="14" class="chevron muted" />
        <h2>Findings</h2>
        <span v-for="tally in tallies" :key="tally.noun" class="row tally">
          <component :is="tally.icon" :size="14" :class="tally.tone" />
          {{ counted(tally.count, tally.noun) }}
        </span>
        <span v-if="plan.shown && findings.length === 0" class="tally muted">None</span>
      </button>
      <PlanStatus />
    </div>
    <ul v-if="workspace.findingsOpen" :class="{ filled: findings.length > 0 }">
      <FindingRow
        v-for="({ finding, source }, i) in findings.slice(0, shownCount)"
        :key="i"
        :finding="finding"
        :source="source"
      />
      <li v-if="findings.length === 0" class="note muted">
        {{ emptyNote }}
      </li>
      <li v-if="findings.length > shownCount" class="note">
        <button class="link" @click="shownCount += PAGE">
          Show more ({{ findings.length - shownCount }} left)
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
.panel {
  border-top: 1px solid var(--line);
}

.bar {
  height: 33px;
  padding-right: 12px;
  background: var(--chrome);
  font-size: 12px;
}

.toggle {
  flex: 1;
  height: 100%;
  padding-left: 10px;
  white-space: nowrap;
}

[aria-expanded='true'] .chevron {
  rotate: 90deg;
}

.tally {
  gap: 4px;
  margin-left: 6px;
}

/* Fixed, so that the view above keeps still while a run rewrites its findings. */
.filled {
  height: 22vh;
}

ul {
  overflow: auto;
  border-top: 1px solid var(--line);
}

.note {
  padding: 10px 12px;
}
</style>
