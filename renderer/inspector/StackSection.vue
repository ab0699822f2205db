<script setup lang="ts">
import { computed } from 'vue';
import { InputError } from '../../shared/input-error';
import { routeUpdateOf } from '../../shared/model/defaults';
import { ROUTE_UPDATES } from '../../shared/model/project';
import SelectInput from '../components/SelectInput.vue';
import { patched } from '../editing/patch';
import { useProject } from '../stores/project';
import FieldRow from './FieldRow.vue';
import InspectorSection from './InspectorSection.vue';
import { STACKS, UPDATES } from './option-words';

const UPDATE_OPTIONS = ROUTE_UPDATES.map((value) => ({ value, label: UPDATES[value].label }));

const project = useProject();
const stack = computed(() => STACKS.find(({ value }) => value === project.current.stack));
/** Null if the file names none of them. This is where the user puts that right. */
const update = computed(() => {
  try {
    return routeUpdateOf(project.current);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
});
</script>

<template>
  <InspectorSection title="Stack" :summary="stack?.label ?? project.current.stack">
    <SelectInput
      label="Stack"
      :value="project.current.stack"
      :options="STACKS"
      :otherwise="project.current.stack"
      @commit="project.edit('Change stack', (p) => patched(p, { stack: $event }))"
    />
    <p class="hint">{{ stack?.about ?? 'This stack can be edited, but not planned or simulated.' }}</p>
    <template v-if="project.current.stack === 'sdn-wise'">
      <FieldRow label="Route updates">
        <SelectInput
          label="Route updates"
          :value="update"
          :options="UPDATE_OPTIONS"
          otherwise="Choose one"
          @commit="project.edit('Change route updates', (p) => patched(p, { routeUpdate: $event }))"
        />
      </FieldRow>
      <p v-if="update" class="hint">{{ UPDATES[update].about }}</p>
    </template>
  </InspectorSection>
</template>
