<script setup lang="ts">
import { computed } from 'vue';
import { sdnWiseOf } from '../../shared/model/defaults';
import { hasSchedule } from '../../shared/model/plan';
import SelectInput from '../components/SelectInput.vue';
import { useActions } from '../stores/actions';
import { useProject } from '../stores/project';
import CheckField from './CheckField.vue';
import FieldRow from './FieldRow.vue';
import InspectorSection from './InspectorSection.vue';
import NumberField from './NumberField.vue';

const HEADER_ORDERS = [
  { value: 'firmware', label: 'As the firmware' },
  { value: 'paper', label: 'As the paper' },
] as const;

const project = useProject();
const actions = useActions();
const settings = computed(() => sdnWiseOf(project.current));
const scheduled = computed(() => hasSchedule(project.current));
const summary = computed(() =>
  scheduled.value
    ? `Failover ${settings.value.failover ? 'on' : 'off'}`
    : `Network ${settings.value.networkId}`,
);
</script>

<template>
  <InspectorSection title="SDN-WISE" :summary="summary" folded>
    <template v-if="scheduled">
      <CheckField
        label="Local failover"
        tip="A priority-1 flow borrows a lower flow’s route when its queue passes the limit"
        :value="settings.failover"
        @commit="actions.setSettings('sdnWise', { failover: $event })"
      />
      <NumberField
        label="Queue limit"
        tip="Packets that a priority-1 flow may have waiting before it borrows another route"
        :value="settings.queueLimit"
        :format="{ unit: 'packets', min: 1, max: 15, integer: true }"
        @commit="actions.setSettings('sdnWise', { queueLimit: $event })"
      />
      <CheckField
        label="Fast formation"
        tip="Every slot is shared until the plan is installed"
        :value="settings.fastFormation"
        @commit="actions.setSettings('sdnWise', { fastFormation: $event })"
      />
    </template>
    <NumberField
      label="Network ID"
      :value="settings.networkId"
      :format="{ min: 0, max: 62, integer: true }"
      @commit="actions.setSettings('sdnWise', { networkId: $event })"
    />
    <FieldRow label="Header order">
      <SelectInput
        label="Header order"
        :value="settings.headerOrder"
        :options="HEADER_ORDERS"
        @commit="actions.setSettings('sdnWise', { headerOrder: $event })"
      />
    </FieldRow>
  </InspectorSection>
</template>
