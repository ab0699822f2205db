<script setup lang="ts">
import { computed } from 'vue';
import type { Change } from '../../../shared/model/change';
import { useControl } from '../../stores/control';
import { standingOf } from './change-words';

const props = defineProps<{ change: Change }>();
const control = useControl();
const standing = computed(() => standingOf(props.change, control.writing));
</script>

<template>
  <span class="row figure" :class="standing.tone">
    <component :is="standing.icon" :size="13" />{{ standing.title }}
  </span>
</template>

<style scoped>
.row {
  gap: 4px;
}
</style>
