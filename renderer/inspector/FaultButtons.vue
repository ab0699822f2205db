<script setup lang="ts">
import { Power, PowerOff } from '@lucide/vue';
import type { NodeId } from '../../shared/model/fields';
import { useActions } from '../stores/actions';

/** A button with nothing to do is only marked so: disabling it would drop the focus of whoever just pressed it. */
defineProps<{ ids: NodeId[] }>();
const actions = useActions();
</script>

<template>
  <div class="row">
    <button
      class="button spacer"
      :aria-disabled="actions.affectedBy('fail', ids).length === 0"
      @click="actions.inflict('fail', ids)"
    >
      <PowerOff :size="14" /> Fail
    </button>
    <button
      class="button spacer"
      :aria-disabled="actions.affectedBy('recover', ids).length === 0"
      @click="actions.inflict('recover', ids)"
    >
      <Power :size="14" /> Revive
    </button>
  </div>
</template>

<style scoped>
.button {
  flex: 1;
}
</style>
