<script setup lang="ts">
import InspectorSection from '../../inspector/InspectorSection.vue';
import type { Row } from './row';

/** A section of rows that each lead somewhere. It is left out if there are none. */
defineProps<{ title: string; rows: Row[]; tip?: string }>();
</script>

<template>
  <InspectorSection v-if="rows.length > 0" :title="title" :summary="String(rows.length)">
    <ul>
      <li v-for="{ name, figure, run } in rows" :key="name">
        <button class="list-button" :title="tip" @click="run">
          <span class="spacer">{{ name }}</span><span class="hint figure">{{ figure }}</span>
        </button>
      </li>
    </ul>
  </InspectorSection>
</template>

<style scoped>
ul {
  margin: 0 -6px;
}
</style>
