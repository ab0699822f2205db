<script setup lang="ts">
import { useTemplateRef } from 'vue';
import type { NodeId } from '../../shared/model/fields';
import { useProject } from '../stores/project';
import SearchPicker from './SearchPicker.vue';

/** Finds a node of the project by name or number. `none` names the choice of no node, where that is allowed. */
const props = defineProps<{ label: string; value?: NodeId; none?: string; placeholder?: string }>();
const emit = defineEmits<{ pick: [id: NodeId, extend: boolean]; clear: [] }>();

const project = useProject();
const picker = useTemplateRef<{ focus: () => void }>('picker');

function choices(): { id: NodeId | null; name: string; hint?: string }[] {
  const nodes = project.current.nodes.map(({ id, name }) => ({
    id,
    name: project.nameOf(id),
    hint: name ? String(id) : undefined,
  }));
  return props.none ? [{ id: null, name: props.none }, ...nodes] : nodes;
}

function pick(id: NodeId | null, extend: boolean): void {
  if (id === null) emit('clear');
  else emit('pick', id, extend);
}

defineExpose({ focus: () => picker.value?.focus() });
</script>

<template>
  <SearchPicker
    ref="picker"
    :label="label"
    :choices="choices"
    :shown="value === undefined ? (none ?? '') : project.nameOf(value)"
    :placeholder="placeholder"
    no-match="No node has that name or number."
    @pick="pick"
  >
    <slot />
  </SearchPicker>
</template>
