<script setup lang="ts">
import { Check, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import type { Rehearsal } from '../../../shared/model/change';
import { counted, formatMs } from '../../../shared/units';
import { rehearsalRows } from './rehearsal-rows';

const props = defineProps<{ rehearsal: Rehearsal }>();
const rows = computed(() => rehearsalRows(props.rehearsal));
</script>

<template>
  <table aria-label="Rehearsal">
    <thead>
      <tr class="hint">
        <td />
        <th scope="col">Before</th>
        <th scope="col">After</th>
        <th scope="col" class="effect">Effect</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ title, before, after, verdict, difference } in rows" :key="title" :class="verdict">
        <th scope="row">{{ title }}</th>
        <td class="figure">{{ before }}</td>
        <td class="figure">{{ after }}</td>
        <td class="figure effect">
          <span v-if="verdict === 'worse'" class="row warning">
            <TriangleAlert :size="13" /><strong>Worse</strong> {{ difference }}
          </span>
          <span v-else-if="verdict === 'better'" class="row good"
            ><Check :size="13" />Better {{ difference }}</span
          >
          <span v-else class="muted">{{ verdict ? 'About the same' : 'No figure' }}</span>
        </td>
      </tr>
    </tbody>
  </table>
  <p class="hint">
    On a twin of the observed network: {{ counted(rehearsal.nodes, 'node') }} and
    {{ counted(rehearsal.flows, 'flow') }}, for {{ formatMs(rehearsal.durationS * 1000) }}, with
    {{ counted(rehearsal.seeds, 'seed') }}. A small difference may be chance.
    <template v-if="rehearsal.confirmed">The twin’s nodes confirmed the change.</template>
    <strong v-else class="warning">The twin’s nodes did not always confirm the change.</strong>
  </p>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  overflow-wrap: normal;
}

th,
td {
  padding: 5px 8px;
  border-bottom: 1px solid var(--line);
  font-weight: 400;
  text-align: right;
}

[scope='row'],
.effect {
  text-align: left;
}

.effect {
  padding-left: 24px;
}

.worse {
  background: var(--warning-soft);
}

strong {
  font-weight: 600;
}

@container (width < 460px) {
  th,
  td {
    padding: 5px 4px;
    font-size: 12px;
  }

  .effect {
    padding-left: 10px;
  }
}
</style>
