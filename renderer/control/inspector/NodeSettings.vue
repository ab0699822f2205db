<script setup lang="ts">
import { reactive } from 'vue';
import { NODE_SETTING_NAMES, NODE_SETTINGS, type NodeSetting } from '../../../shared/model/change';
import type { NodeReading } from '../../../shared/model/control';
import InspectorSection from '../../inspector/InspectorSection.vue';
import NumberField from '../../inspector/NumberField.vue';
import { useChanges } from '../../stores/changes';

const props = defineProps<{ reading: NodeReading }>();
const changes = useChanges();
const drafts = reactive<Partial<Record<NodeSetting, number>>>({});

function edit(setting: NodeSetting, value: number | undefined): void {
  drafts[setting] = value === props.reading.settings[setting] ? undefined : value;
}

async function propose(setting: NodeSetting): Promise<void> {
  const value = drafts[setting];
  if (value === undefined) return;
  if (await changes.propose({ type: 'setting', node: props.reading.node, setting, value })) {
    edit(setting, undefined);
  }
}
</script>

<template>
  <InspectorSection title="Settings">
    <template v-for="setting in NODE_SETTING_NAMES" :key="setting">
      <NumberField
        :label="NODE_SETTINGS[setting].title"
        :value="drafts[setting] ?? reading.settings[setting] ?? undefined"
        fallback="No answer"
        :format="{ ...NODE_SETTINGS[setting], integer: true }"
        @commit="edit(setting, $event)"
      />
      <div v-if="drafts[setting] !== undefined" class="row">
        <span class="hint spacer">
          <template v-if="reading.settings[setting] !== null">
            The node has {{ reading.settings[setting] }} {{ NODE_SETTINGS[setting].unit }}.
          </template>
        </span>
        <button class="button small primary" :disabled="changes.proposing" @click="propose(setting)">
          Propose {{ drafts[setting] }} {{ NODE_SETTINGS[setting].unit }}
        </button>
      </div>
    </template>
    <p class="hint">Enter a new value to propose it.</p>
  </InspectorSection>
</template>
