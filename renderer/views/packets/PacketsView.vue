<script setup lang="ts">
import type { PacketSource } from '../../../shared/api';

defineProps<{ source: PacketSource }>();
</script>

<template>
  <div class="view" :data-source="source" />
</template>
