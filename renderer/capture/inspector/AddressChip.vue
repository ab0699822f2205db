<script setup lang="ts">
import type { Address } from '../../../shared/model/packets';
import { useObserved } from '../../stores/observed';

defineProps<{ address: Address }>();
const observed = useObserved();
</script>

<template>
  <button class="chip figure" :title="address" @click="observed.selectNodes([address])">
    {{ observed.shortNameOf(address) }}
  </button>
</template>
