<script setup lang="ts">
import { computed } from 'vue';
import type { Finding } from '../../shared/model/finding';
import { SEVERITIES } from './severities';

/** The slot holds what can be done about it. */
const props = defineProps<{ finding: Finding<unknown> }>();
defineEmits<{ pick: [] }>();
const look = computed(() => SEVERITIES[props.finding.severity]);
</script>

<template>
  <li>
    <button class="subject" @click="$emit('pick')">
      <component :is="look.icon" :size="15" :class="look.tone" role="img" :aria-label="look.noun" />
      <span class="words">
        <strong>{{ finding.message }}</strong>
        <span class="muted">{{ finding.evidence }}</span>
        <span><span class="muted">What to do:</span> {{ finding.advice }}</span>
      </span>
    </button>
    <slot />
  </li>
</template>

<style scoped>
li {
  display: flex;
  align-items: start;
  gap: 8px;
  padding: 8px 12px 8px 10px;
  border-bottom: 1px solid var(--line);
}

li:hover {
  background: var(--hover);
}

.subject {
  display: flex;
  flex: 1;
  gap: 7px;
}

svg {
  margin-top: 2px;
}

.words {
  display: grid;
  font-size: 12px;
  overflow-wrap: anywhere;
}

strong {
  font-size: var(--text-body);
  font-weight: 500;
}
</style>
