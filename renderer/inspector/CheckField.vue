<script setup lang="ts">
defineProps<{ label: string; value: boolean; tip?: string }>();
defineEmits<{ commit: [value: boolean] }>();
</script>

<template>
  <label class="row" :title="tip">
    <input type="checkbox" :checked="value" @change="$emit('commit', !value)" />
    {{ label }}
  </label>
</template>

<style scoped>
label {
  min-height: 22px;
}

input {
  margin: 0 2px 0 0;
}
</style>
