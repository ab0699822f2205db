<script setup lang="ts">
import { CircleCheck, CircleDashed, Plus, Trash2, TriangleAlert } from '@lucide/vue';
import { computed, ref, type Component } from 'vue';
import type { NodeReading, RuleRow } from '../../../shared/model/control';
import type { NodeId } from '../../../shared/model/fields';
import IconButton from '../../components/IconButton.vue';
import SelectInput from '../../components/SelectInput.vue';
import FieldRow from '../../inspector/FieldRow.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useChanges } from '../../stores/changes';
import { useControl } from '../../stores/control';
import { useProject } from '../../stores/project';

const props = defineProps<{ reading: NodeReading; neighbours: NodeId[] }>();

const VERDICTS: Record<RuleRow['verdict'], { icon: Component; tone: string; text: string }> = {
  expected: { icon: CircleCheck, tone: 'good', text: 'As expected' },
  different: { icon: TriangleAlert, tone: 'warning', text: 'Not what the controller sent' },
  unexpected: { icon: TriangleAlert, tone: 'warning', text: 'Unknown to the controller' },
  missing: { icon: CircleDashed, tone: 'muted', text: 'Not on the node; it may have expired' },
};
const [control, project, changes] = [useControl(), useProject(), useChanges()];
/** A null next hop drops the packets, so it is never chosen by default. */
const draft = ref<{ destination?: NodeId; nextHop?: NodeId | null } | null>(null);

const optionOf = (value: NodeId): { value: NodeId; label: string } => ({
  value,
  label: project.nameOf(value),
});
const destinations = computed(() =>
  [...control.nodes.keys()].filter((id) => id !== props.reading.node).map(optionOf),
);
const nextHops = computed(() => [
  ...props.neighbours.toSorted((p, q) => p - q).map(optionOf),
  { value: null, label: 'Nowhere: drop it' },
]);

async function proposeDraft(): Promise<void> {
  const { destination, nextHop } = draft.value ?? {};
  if (destination === undefined || nextHop === undefined) return;
  if (await changes.propose({ type: 'add-rule', node: props.reading.node, destination, nextHop })) {
    draft.value = null;
  }
}
</script>

<template>
  <InspectorSection title="Rules" :summary="String(reading.rules.length)">
    <p v-if="reading.rules.length === 0" class="hint">The node holds no rules.</p>
    <ul v-else aria-label="Rules">
      <li v-for="({ match, text, index, verdict }, i) in reading.rules" :key="i" class="row">
        <div class="spacer">
          <p :title="match">{{ text }}</p>
          <p class="row verdict" :class="VERDICTS[verdict].tone">
            <component :is="VERDICTS[verdict].icon" :size="12" />{{ VERDICTS[verdict].text }}
          </p>
        </div>
        <IconButton
          v-if="index !== null"
          :icon="Trash2"
          :label="`Propose to remove: ${text}`"
          tip="Propose to remove this rule"
          :disabled="changes.proposing"
          @click="changes.propose({ type: 'remove-rule', node: reading.node, match })"
        />
      </li>
    </ul>
    <template v-if="draft">
      <FieldRow label="Data for">
        <SelectInput
          label="Data for"
          otherwise="Choose…"
          :value="draft.destination"
          :options="destinations"
          @commit="draft.destination = $event"
        />
      </FieldRow>
      <FieldRow label="Forward to">
        <SelectInput
          label="Forward to"
          otherwise="Choose…"
          :value="draft.nextHop"
          :options="nextHops"
          @commit="draft.nextHop = $event"
        />
      </FieldRow>
      <div class="row">
        <span class="spacer" />
        <button class="button small" @click="draft = null">Cancel</button>
        <button
          class="button small primary"
          :disabled="draft.destination === undefined || draft.nextHop === undefined || changes.proposing"
          @click="proposeDraft"
        >
          Propose the rule
        </button>
      </div>
    </template>
    <button v-else class="link row" @click="draft = {}"><Plus :size="13" />Add a rule…</button>
  </InspectorSection>
</template>

<style scoped>
ul {
  display: grid;
  gap: 8px;
  font-size: 12px;
}

li {
  align-items: start;
}

.verdict {
  gap: 4px;
  font-size: var(--text-small);
}

.link {
  justify-self: start;
  gap: 3px;
}
</style>
