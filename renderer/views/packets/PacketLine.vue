<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { UNDECODED_CAUSES, type PacketRow } from '../../../shared/model/packets';
import type { Column, NameOf } from './columns';

const props = defineProps<{ row: PacketRow; columns: Column[]; nameOf: NameOf }>();
defineEmits<{ pick: [] }>();

function tipOf({ id }: Column): string | undefined {
  const address = id === 'from' ? props.row.source : id === 'to' ? props.row.destination : null;
  if (address === null) return undefined;
  const name = props.nameOf(address);
  return address.endsWith(name.replace('…', '')) ? address : `${name} (${address})`;
}
</script>

<template>
  <div role="row" :class="{ repeat: row.repeat, minor: row.kind === 'ack' }" @pointerdown="$emit('pick')">
    <span
      v-for="column in columns"
      :key="column.id"
      role="gridcell"
      :class="[column.id, column.numeric ? 'numeric' : 'clipped']"
      :title="tipOf(column)"
      >{{ column.text(row, nameOf) }}</span
    >
    <span role="gridcell" class="row summary" :title="row.summary">
      <TriangleAlert
        v-if="row.cause"
        class="warning"
        role="img"
        :size="13"
        :aria-label="`Undecoded: ${UNDECODED_CAUSES[row.cause]}`"
      />
      <span v-if="row.repeat" class="mark">repeat</span>
      <span class="clipped">{{ row.summary }}</span>
    </span>
  </div>
</template>

<style scoped>
[role='row'] {
  contain: strict;
}

[role='row']:hover {
  background: var(--hover);
}

[role='row'][aria-selected='true'] {
  background: var(--accent-soft);
  box-shadow: inset 2px 0 var(--accent);
}

.numeric,
.repeat,
.minor {
  color: var(--muted);
}

.kind {
  font-weight: 500;
}

.summary {
  min-width: 0;
}

.mark {
  flex: none;
  padding: 0 5px;
  border-radius: 4px;
  background: var(--sunken);
  font-size: var(--text-small);
  line-height: 16px;
}
</style>
