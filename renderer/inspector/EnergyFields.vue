<script setup lang="ts">
import { computed } from 'vue';
import { BATTERY_PRESETS, HARDWARE_PRESETS, type EnergyProfile } from '../../shared/model/energy';
import { PERCENT } from '../components/formats';
import type { NumberFormat } from '../components/number-entry';
import SelectInput from '../components/SelectInput.vue';
import { presetOf } from './energy-presets';
import FieldRow from './FieldRow.vue';
import NumberField from './NumberField.vue';

/** `own` holds the fields set at this level; the others come from `inherited`. */
const props = defineProps<{ own?: Partial<EnergyProfile>; inherited: EnergyProfile }>();
defineEmits<{ commit: [patch: Partial<EnergyProfile>] }>();

const MILLIAMPS = { unit: 'mA', min: 0, max: 10_000 };
const MICROAMPS = { ...MILLIAMPS, unit: 'µA' };
const GROUPS: {
  label: string;
  presets: Record<string, Partial<EnergyProfile>>;
  fields: [keyof EnergyProfile, string, NumberFormat][];
}[] = [
  {
    label: 'Hardware',
    presets: HARDWARE_PRESETS,
    fields: [
      ['txMa', 'Radio sending', MILLIAMPS],
      ['rxMa', 'Radio listening', MILLIAMPS],
      ['radioSleepUa', 'Radio asleep', MICROAMPS],
      ['mcuActiveMa', 'Processor on', MILLIAMPS],
      ['mcuSleepUa', 'Processor asleep', MICROAMPS],
    ],
  },
  {
    label: 'Battery',
    presets: BATTERY_PRESETS,
    fields: [
      ['capacityMah', 'Capacity', { unit: 'mAh', min: 0.001, max: 1e7 }],
      ['selfDischargePerYear', 'Yearly self-drain', PERCENT],
    ],
  },
];

const profile = computed(() => ({ ...props.inherited, ...props.own }));
</script>

<template>
  <template v-for="{ label, presets, fields } in GROUPS" :key="label">
    <FieldRow :label="label">
      <SelectInput
        :label="label"
        :value="presetOf(presets, profile)"
        :options="Object.keys(presets).map((name) => ({ value: name, label: name }))"
        otherwise="Custom"
        @commit="$emit('commit', presets[$event] ?? {})"
      />
    </FieldRow>
    <NumberField
      v-for="[key, name, format] in fields"
      :key="key"
      :label="name"
      :value="own?.[key]"
      :fallback="inherited[key]"
      :format="format"
      @commit="$emit('commit', { [key]: $event })"
    />
  </template>
</template>
