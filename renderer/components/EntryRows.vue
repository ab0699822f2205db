<script setup lang="ts" generic="Row">
import { Plus, X } from '@lucide/vue';
import { nextTick, useTemplateRef } from 'vue';
import IconButton from './IconButton.vue';

/** A list in a dialog, which the user lengthens and shortens. The slot gives a row's fields. */
const props = defineProps<{ noun: string; most: number; blank: () => Row; title?: string; text?: string }>();
const rows = defineModel<Row[]>({ required: true });
const list = useTemplateRef<HTMLElement>('list');

async function add(): Promise<void> {
  rows.value = [...rows.value, props.blank()];
  await nextTick();
  list.value?.lastElementChild?.querySelector('input')?.focus();
}
</script>

<template>
  <section>
    <div v-if="title">
      <h3>{{ title }}</h3>
      <p class="hint">{{ text }}</p>
    </div>
    <ul v-show="rows.length > 0" ref="list">
      <li v-for="(row, i) in rows" :key="i" class="row">
        <slot :row="row" :number="i + 1" />
        <IconButton
          v-if="title || rows.length > 1"
          :icon="X"
          :label="`Remove ${noun} ${i + 1}`"
          @click="rows = rows.toSpliced(i, 1)"
        />
      </li>
    </ul>
    <button v-if="rows.length < most" type="button" class="link row" @click="add">
      <Plus :size="13" /> Add {{ rows.length > 0 ? 'another' : /^[aeiou]/.test(noun) ? 'an' : 'a' }}
      {{ noun }}
    </button>
  </section>
</template>

<style scoped>
section,
ul {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
}

li {
  align-items: start;
}

.link {
  justify-self: start;
  gap: 3px;
}
</style>
