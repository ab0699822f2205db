<script setup lang="ts">
import { CircleHelp, Search, X } from '@lucide/vue';
import { nextTick, onUnmounted, ref, useId, useTemplateRef } from 'vue';
import { LIMITS } from '../../../shared/limits';
import FilterHelp from './FilterHelp.vue';

defineProps<{ error: string | null; example: string }>();
const emit = defineEmits<{ apply: []; done: []; leave: [] }>();
const text = defineModel<string>({ required: true });

/** Long enough that half a word is seldom tried. */
const TYPING_PAUSE_MS = 350;

const errorId = useId();
const box = useTemplateRef<HTMLInputElement>('box');
const helping = ref(false);
let timer: number | undefined;

function stopWaiting(): void {
  clearTimeout(timer);
}

function onInput(): void {
  stopWaiting();
  timer = window.setTimeout(emit.bind(null, 'apply'), TYPING_PAUSE_MS);
}

function onEnter(): void {
  stopWaiting();
  emit('done');
}

function focus(): void {
  box.value?.focus();
  box.value?.select();
}

async function use(filter: string): Promise<void> {
  stopWaiting();
  text.value = filter;
  helping.value = false;
  await nextTick();
  box.value?.focus();
  emit('apply');
}

onUnmounted(stopWaiting);
defineExpose({ focus });
</script>

<template>
  <div class="filter">
    <div class="input" :class="{ refused: error }">
      <Search :size="14" class="muted" />
      <input
        ref="box"
        v-model="text"
        role="searchbox"
        aria-label="Filter frames"
        :placeholder="`Filter, such as ${example}`"
        autocomplete="off"
        spellcheck="false"
        :maxlength="LIMITS.filterLength"
        :aria-invalid="error !== null"
        :aria-describedby="error ? errorId : undefined"
        @input="onInput"
        @keydown.enter="onEnter"
        @keydown.down.prevent="emit('leave')"
        @keydown.esc="emit('leave')"
      />
      <button v-if="text" aria-label="Clear the filter" title="Clear the filter" @click="use('')">
        <X :size="14" />
      </button>
      <button aria-label="Filter help" title="What a filter can say" @click="helping = true">
        <CircleHelp :size="14" />
      </button>
    </div>
    <p v-if="error" :id="errorId" class="floating error" role="alert">{{ error }}</p>
    <FilterHelp v-if="helping" @close="helping = false" @use="use" />
  </div>
</template>

<style scoped>
.filter {
  position: relative;
  flex: 1 1 200px;
  max-width: 460px;
  white-space: normal;
}

.input.refused {
  outline: 2px solid var(--danger);
  outline-offset: -1px;
}

.input > button {
  display: flex;
  padding: 2px;
  border-radius: 4px;
  color: var(--muted);
}

.input > button:hover {
  color: var(--ink);
}

.error {
  position: absolute;
  z-index: 3;
  top: calc(100% + 5px);
  width: max-content;
  max-width: 460px;
  padding: 5px 9px;
  background: var(--danger-soft);
  overflow-wrap: anywhere;
}
</style>
