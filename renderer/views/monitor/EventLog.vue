<script setup lang="ts">
import type { TimelineEntry } from '../../../shared/model/simulation';
import EventButton from '../../components/EventButton.vue';
import MonitorCard from './MonitorCard.vue';

defineProps<{ timeline: TimelineEntry[] }>();
</script>

<template>
  <MonitorCard title="Events" subject="newest first, marked on the charts">
    <p v-if="timeline.length === 0" class="hint">Nothing has happened yet.</p>
    <ol v-else>
      <li v-for="(entry, i) in timeline.toReversed()" :key="timeline.length - i">
        <EventButton :entry="entry" />
      </li>
    </ol>
  </MonitorCard>
</template>
