<script setup lang="ts">
import { Check, Circle } from '@lucide/vue';
import type { Change } from '../../../shared/model/change';
import { stagesOf } from './change-words';
import ChangeStateMark from './ChangeStateMark.vue';

defineProps<{ change: Change }>();
</script>

<template>
  <ol class="row wrapping" aria-label="Life cycle">
    <li
      v-for="({ title, progress }, i) in stagesOf(change)"
      :key="i"
      class="row"
      :class="progress"
      :aria-current="progress === 'current' ? 'step' : undefined"
    >
      <ChangeStateMark v-if="progress === 'current'" class="mark" :change="change" />
      <template v-else
        ><component :is="progress === 'done' ? Check : Circle" :size="13" />{{ title }}</template
      >
    </li>
  </ol>
</template>

<style scoped>
li {
  gap: 4px;
  font-size: 12px;
}

li + li::before {
  width: 18px;
  margin-right: 2px;
  border-top: 1px solid var(--muted);
  content: '';
}

.ahead {
  color: var(--muted);
}

li.ahead::before {
  border-top: 1px dashed var(--line-strong);
}

.mark {
  padding: 2px 9px;
  border: 1px solid;
  border-radius: 12px;
  font-weight: 600;
}

@container (width < 460px) {
  li + li::before {
    display: none;
  }
}
</style>
