<script setup lang="ts" generic="Item extends Finding<unknown>">
import { ChevronRight } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Finding } from '../../shared/model/finding';
import { counted } from '../../shared/units';
import { useWorkspace } from '../stores/workspace';
import FindingRow from './FindingRow.vue';
import { bySeverity, SEVERITIES } from './severities';

/** `checked` says that an empty list is good news. */
const props = defineProps<{ findings: Item[]; checked: boolean; emptyNote: string }>();
defineEmits<{ pick: [finding: Item] }>();

const PAGE = 50;
const workspace = useWorkspace();
const shownCount = ref(PAGE);

const shown = computed(() => props.findings.toSorted(bySeverity).slice(0, shownCount.value));
const tallies = computed(() =>
  Object.entries(SEVERITIES)
    .map(([severity, look]) => ({
      ...look,
      count: props.findings.filter((finding) => finding.severity === severity).length,
    }))
    .filter(({ count }) => count > 0),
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
        <span v-if="checked && findings.length === 0" class="tally muted">None</span>
      </button>
      <slot name="status" />
    </div>
    <ul v-if="workspace.findingsOpen" :class="{ filled: findings.length > 0 }">
      <FindingRow v-for="(finding, i) in shown" :key="i" :finding="finding" @pick="$emit('pick', finding)">
        <slot :finding="finding" />
      </FindingRow>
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
