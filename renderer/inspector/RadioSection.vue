<script setup lang="ts">
import { computed } from 'vue';
import { LIMITS } from '../../shared/limits';
import { radioOf } from '../../shared/model/defaults';
import { CHANCE } from '../components/formats';
import { useActions } from '../stores/actions';
import { useProject } from '../stores/project';
import CheckField from './CheckField.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const DISTANCE_M = { unit: 'm', min: 0.01, max: LIMITS.coordinateM };
const project = useProject();
const actions = useActions();
const radio = computed(() => radioOf(project.current));
</script>

<template>
  <InspectorSection
    title="Radio"
    :summary="project.current.links ? 'Listed links' : `${radio.rangeM} m range`"
    :folded="!!project.current.links"
  >
    <CheckField
      v-if="project.current.toScale !== undefined"
      label="Positions are to scale"
      tip="They were drawn from the links. Tick this once the nodes stand where they really are"
      :value="project.current.toScale"
      @commit="project.edit('Change the scale', (p) => ({ ...p, toScale: $event }))"
    />
    <template v-if="project.current.links">
      <p class="hint">Links are a list that you edit. They do not change when nodes move.</p>
      <button
        class="button"
        title="Replaces the listed links; Undo brings them back"
        @click="project.useRadioLinks"
      >
        Derive links from the radio range
      </button>
    </template>
    <template v-else>
      <NumberField
        label="Range"
        :value="radio.rangeM"
        :format="DISTANCE_M"
        @commit="actions.setSettings('radio', { rangeM: $event })"
      />
      <NumberField
        label="Interference"
        tip="Out to this distance a sender disturbs a receiver that cannot decode it"
        :value="project.current.radio?.interferenceM"
        :fallback="radio.interferenceM"
        :format="DISTANCE_M"
        @commit="actions.setSettings('radio', { interferenceM: $event })"
      />
      <NumberField
        label="Delivery nearby"
        :value="radio.pdr"
        :format="CHANCE"
        @commit="actions.setSettings('radio', { pdr: $event })"
      />
      <NumberField
        label="At full range"
        :value="project.current.radio?.edgePdr"
        :fallback="radio.edgePdr"
        :format="CHANCE"
        @commit="actions.setSettings('radio', { edgePdr: $event })"
      />
      <p class="hint">Links follow the nodes as they move.</p>
    </template>
  </InspectorSection>
</template>
