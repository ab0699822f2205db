<script setup lang="ts">
import { computed } from 'vue';
import { FIRMWARE_TITLES } from '../../shared/model/control';
import { counted } from '../../shared/units';
import FindingsFrame from '../findings/FindingsFrame.vue';
import { useControl } from '../stores/control';
import { useProject } from '../stores/project';
import { useSelection } from '../stores/selection';

const [control, project, selection] = [useControl(), useProject(), useSelection()];
/** The controller does not know of nodes that were added since it connected. */
const findings = computed(() =>
  (control.status?.findings ?? []).filter(
    ({ rule, nodes }) => rule !== 'node-unexpected' || nodes.some((id) => !project.nodes.has(id)),
  ),
);
/** A missing node becomes a finding only after a while, and until then an empty list is not good news. */
const checked = computed(
  () => control.nodes.size > 0 && [...control.nodes.values()].every(({ state }) => state !== 'missing'),
);
const summary = computed(() => {
  const firmware = control.status?.firmware;
  const counts = [counted(control.links.size, 'link'), counted(control.routes.size, 'route')];
  return [...counts, ...(firmware ? [FIRMWARE_TITLES[firmware.name]] : [])].join(' · ');
});
</script>

<template>
  <FindingsFrame
    :findings="findings"
    :checked="checked"
    :empty-note="
      checked ? 'Nothing that was reported needs your attention.' : 'Findings are listed as nodes report.'
    "
    @pick="selection.selectFinding"
  >
    <template #status>
      <span class="muted clipped" aria-label="Network status">{{ summary }}</span>
    </template>
  </FindingsFrame>
</template>
