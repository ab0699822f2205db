<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { incidentSchema, type Incident } from '../../shared/model/events';
import { COORDINATE_M, CHANCE, PERCENT, TIME_S } from '../components/formats';
import NodePicker from '../components/NodePicker.vue';
import type { NumberFormat } from '../components/number-entry';
import SelectInput from '../components/SelectInput.vue';
import FieldRow from './FieldRow.vue';
import NumberField from './NumberField.vue';

const emit = defineEmits<{ add: [atS: number, incident: Incident]; cancel: [] }>();

/** A field with no format names a node. One with a fallback may stay empty. */
interface Field {
  key: string;
  label: string;
  format?: NumberFormat;
  fallback?: string;
}

const NODE: Field = { key: 'node', label: 'Node' };
const KINDS: { value: Incident['type']; label: string; fields: Field[] }[] = [
  { value: 'fail', label: 'Node fails', fields: [NODE] },
  { value: 'recover', label: 'Node recovers', fields: [NODE] },
  {
    value: 'battery',
    label: 'Battery changes',
    fields: [NODE, { key: 'battery', label: 'Charge', format: CHANCE }],
  },
  {
    value: 'move',
    label: 'Node moves',
    fields: [
      NODE,
      { key: 'x', label: 'To x', format: COORDINATE_M },
      { key: 'y', label: 'To y', format: COORDINATE_M },
    ],
  },
  {
    value: 'link',
    label: 'Link changes',
    fields: [
      { key: 'a', label: 'Between' },
      { key: 'b', label: 'And' },
      { key: 'pdr', label: 'Delivery', format: CHANCE },
    ],
  },
  {
    value: 'jam',
    label: 'Interference',
    fields: [
      { ...NODE, fallback: 'Every node' },
      { key: 'loss', label: 'Frames lost', format: PERCENT, fallback: '100' },
      { key: 'durationS', label: 'Lasts', format: TIME_S, fallback: 'For good' },
    ],
  },
];

const type = ref<Incident['type']>('fail');
const atS = ref(300);
const values = reactive<Record<string, number | undefined>>({});
const fields = computed(() => KINDS.find((kind) => kind.value === type.value)?.fields ?? []);
const incident = computed(() => incidentSchema.safeParse({ ...values, type: type.value }).data);
const incomplete = ref(false);

function add(): void {
  incomplete.value = !incident.value;
  if (incident.value) emit('add', atS.value, incident.value);
}
</script>

<template>
  <FieldRow label="Event"
    ><SelectInput label="Event" :value="type" :options="KINDS" @commit="type = $event"
  /></FieldRow>
  <NumberField label="At" :value="atS" :format="TIME_S" @commit="atS = $event ?? 0" />
  <template v-for="{ key, label, format, fallback } in fields" :key="key">
    <NumberField
      v-if="format"
      :label="label"
      :value="values[key]"
      :format="format"
      :fallback="fallback"
      @commit="values[key] = $event"
    />
    <FieldRow v-else :label="label">
      <NodePicker
        :label="label"
        :value="values[key]"
        :none="fallback"
        placeholder="Choose a node"
        @pick="values[key] = $event"
        @clear="values[key] = undefined"
      />
    </FieldRow>
  </template>
  <div class="row">
    <span class="spacer danger" role="alert">{{ incomplete && !incident ? 'Fill in each field.' : '' }}</span>
    <button class="button" @click="emit('cancel')">Cancel</button>
    <button class="button primary" @click="add">Add</button>
  </div>
</template>
