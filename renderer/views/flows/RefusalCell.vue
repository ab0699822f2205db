<script setup lang="ts">
import type { PlannedFlow } from '../../../shared/model/plan';
import SuggestionButton from '../../components/SuggestionButton.vue';

defineProps<{ planned: PlannedFlow; span: number }>();
</script>

<template>
  <div role="gridcell" :aria-colspan="span" :style="{ gridColumn: `span ${span}` }">
    <SuggestionButton :flow-id="planned.id" />
    <span class="clipped" :title="planned.reason ?? ''">{{ planned.reason }}</span>
  </div>
</template>
