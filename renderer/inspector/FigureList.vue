<script setup lang="ts">
defineProps<{ figures: Record<string, string> }>();
</script>

<template>
  <dl>
    <div v-for="(value, name) in figures" :key="name" class="row">
      <dt class="muted figure spacer">{{ name }}</dt>
      <dd class="figure clipped">{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  line-height: 22px;
}
</style>
