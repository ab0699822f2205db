<script setup lang="ts">
import { Repeat2, TriangleAlert } from '@lucide/vue';
import { UNDECODED_CAUSES, type PacketRow } from '../../../shared/model/packets';
import type { Column, NameOf } from './columns';

const props = defineProps<{ row: PacketRow; columns: Column[]; nameOf: NameOf }>();

function tipOf({ id }: Column): string | undefined {
  return (id === 'from' ? props.row.source : id === 'to' ? props.row.destination : null) ?? undefined;
}
</script>

<template>
  <div role="row" :class="{ repeat: row.repeat, minor: row.kind === 'ack' }">
    <span
      v-for="column in columns"
      :key="column.id"
      role="gridcell"
      class="clipped"
      :class="[column.id, { numeric: column.numeric }]"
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
      <span v-if="row.repeat" class="row mark"><Repeat2 :size="12" />repeat</span>
      <span class="clipped">{{ row.summary }}</span>
    </span>
  </div>
</template>

<style scoped>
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
  gap: 3px;
  padding: 0 5px;
  border-radius: 4px;
  background: var(--sunken);
  font-size: var(--text-small);
  line-height: 16px;
}
</style>
