<script setup lang="ts">
import MarkedFigure from '../components/MarkedFigure.vue';

/** `warnings` go by the names of the figures that they mark. */
defineProps<{ figures: Record<string, string>; warnings?: Record<string, string | undefined> }>();
</script>

<template>
  <dl>
    <div v-for="(value, name) in figures" :key="name" class="row">
      <dt class="muted figure spacer">{{ name }}</dt>
      <dd class="clipped"><MarkedFigure :text="value" :warning="warnings?.[name]" /></dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  line-height: 22px;
}
</style>
