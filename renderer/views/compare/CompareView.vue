<script setup lang="ts">
import { CircleAlert, History, Scale } from '@lucide/vue';
import { onMounted } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { focusView } from '../../components/view-focus';
import { useViewKeys } from '../../components/view-keys';
import StatusBanner from '../../shell/StatusBanner.vue';
import { useCompare } from '../../stores/compare';
import CompareForm from './CompareForm.vue';
import CompareResults from './CompareResults.vue';
import { useQuestion } from './question';

const [question, compare] = [useQuestion(), useCompare()];

useViewKeys(() => ({
  C: question.start,
  E: compare.exportCsv,
  ...(compare.running && { Escape: compare.cancel }),
}));

// This view is loaded on first use, and so was not there to be handed the keyboard.
onMounted(() => {
  if (document.activeElement?.matches('main')) focusView();
});
</script>

<template>
  <div class="view">
    <CompareForm />
    <StatusBanner v-if="compare.error" class="told" :icon="CircleAlert" bad>{{ compare.error }}</StatusBanner>
    <StatusBanner v-if="compare.stale && !compare.running" class="told" :icon="History">
      The project has changed since these results.
      <template #buttons>
        <button class="button small" :disabled="question.missing !== null" @click="question.start">
          Compare again
        </button>
      </template>
    </StatusBanner>
    <CompareResults v-if="compare.result" :comparison="compare.result" />
    <EmptyState
      v-else-if="compare.running"
      :icon="Scale"
      title="Comparing…"
      text="You can go on working in the other views meanwhile."
    />
    <EmptyState
      v-else
      :icon="Scale"
      title="Which setting is better?"
      text="One run can be lucky. Choose what to vary above, and each variant is simulated with the same seeds. You get delivery, latency, lifetime and control traffic side by side, and see which differences are real."
    />
  </div>
</template>

<style scoped>
.told {
  border-top: 0;
  border-bottom: 1px solid var(--line);
}
</style>
