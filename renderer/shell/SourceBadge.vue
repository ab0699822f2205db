<script setup lang="ts">
import type { Component } from 'vue';

/** Says where the data on screen comes from. */
defineProps<{
  icon: Component;
  source: string;
  phase?: string;
  phaseIcon?: Component;
  tone?: 'simulated' | 'live' | 'troubled' | 'armed';
}>();
</script>

<template>
  <span class="badge" :class="tone" role="status" aria-label="Data source">
    <component :is="icon" :size="13" />
    {{ source }}
    <span v-if="phase" class="phase figure row"
      ><component :is="phaseIcon" v-if="phaseIcon" :size="13" />{{ phase }}</span
    >
  </span>
</template>

<style scoped>
.badge {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 24px;
  padding: 0 10px;
  border-radius: 12px;
  background: var(--sunken);
  font-size: 12px;
  font-weight: 600;
  white-space: nowrap;
}

.simulated {
  background: var(--accent-soft);
  color: var(--accent);
}

.phase {
  gap: 4px;
  padding-left: 7px;
  border-left: 1px solid color-mix(in srgb, currentColor 30%, transparent);
  font-weight: 400;
}

.live {
  background: var(--good-soft);
  color: var(--good);
}

.troubled {
  background: var(--warning-soft);
  color: var(--warning);
}

/* The only solid badge, so that it differs by more than its hue. */
.armed {
  background: var(--danger);
  color: var(--surface);
}

.armed .phase {
  font-weight: 700;
}
</style>
