<script setup lang="ts">
import { computed } from 'vue';
import { energyOf, methodOf } from '../../shared/model/defaults';
import { DEFAULT_ENERGY } from '../../shared/model/energy';
import { hasSchedule } from '../../shared/model/plan';
import { PLANNING_METHODS, type Project } from '../../shared/model/project';
import { counted } from '../../shared/units';
import SelectInput from '../components/SelectInput.vue';
import TextInput from '../components/TextInput.vue';
import { patched } from '../editing/patch';
import { useActions } from '../stores/actions';
import { useProject } from '../stores/project';
import { useWorkspace } from '../stores/workspace';
import { describeEnergy } from './energy-presets';
import EnergyFields from './EnergyFields.vue';
import EventsSection from './EventsSection.vue';
import FieldRow from './FieldRow.vue';
import InspectorSection from './InspectorSection.vue';
import { METHODS } from './option-words';
import RadioSection from './RadioSection.vue';
import SdnWiseSection from './SdnWiseSection.vue';
import StackSection from './StackSection.vue';
import TschSection from './TschSection.vue';

const METHOD_OPTIONS = PLANNING_METHODS.map((value) => ({ value, label: METHODS[value].label }));

const project = useProject();
const actions = useActions();
const workspace = useWorkspace();
const scheduled = computed(() => hasSchedule(project.current));
const method = computed(() => methodOf(project.current));

function set(label: string, patch: Partial<Project>): void {
  project.edit(label, (p) => patched(p, patch));
}
</script>

<template>
  <InspectorSection>
    <TextInput
      label="Project name"
      placeholder="Name this project"
      :value="project.current.name ?? ''"
      @commit="set('Rename project', { name: $event || undefined })"
    />
    <p class="hint figure">
      {{ counted(project.nodes.size, 'node') }} · {{ counted(project.usableLinks.length, 'link') }} ·
      {{ counted(project.flows.size, 'flow') }}
    </p>
    <p v-if="project.current.description" class="hint">{{ project.current.description }}</p>
    <button v-if="project.notes" class="link" @click="workspace.sheet = 'import-notes'">
      What the import assumed
    </button>
  </InspectorSection>
  <StackSection />
  <InspectorSection v-if="scheduled" title="Planning" :summary="METHODS[method].label">
    <FieldRow label="Method">
      <SelectInput
        label="Method"
        :value="method"
        :options="METHOD_OPTIONS"
        @commit="actions.setSettings('planner', { method: $event })"
      />
    </FieldRow>
    <p class="hint">{{ METHODS[method].about }}</p>
  </InspectorSection>
  <TschSection v-if="scheduled" />
  <RadioSection />
  <SdnWiseSection />
  <InspectorSection title="Energy" :summary="describeEnergy(energyOf(project.current))" folded>
    <EnergyFields
      :own="project.current.energy"
      :inherited="DEFAULT_ENERGY"
      @commit="actions.setSettings('energy', $event)"
    />
  </InspectorSection>
  <EventsSection />
</template>
