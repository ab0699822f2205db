<script setup lang="ts">
import type { ChangeState } from '../../../shared/model/change';
import { CHANGE_STATES } from './change-words';

defineProps<{ state: ChangeState }>();
</script>

<template>
  <span class="row figure" :class="CHANGE_STATES[state].tone">
    <component :is="CHANGE_STATES[state].icon" :size="13" />{{ CHANGE_STATES[state].title }}
  </span>
</template>

<style scoped>
.row {
  gap: 4px;
}
</style>
