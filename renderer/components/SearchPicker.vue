<script setup lang="ts" generic="Id extends number | string | null">
import { computed, ref, useId, useTemplateRef } from 'vue';

/** Finds a node by a part of its name, or by its whole id. `choices` is asked only while the list is open. */
const props = defineProps<{
  label: string;
  choices: () => { id: Id; name: string; hint?: string }[];
  shown?: string;
  placeholder?: string;
  noMatch: string;
}>();
const emit = defineEmits<{ pick: [id: Id, extend: boolean] }>();

const SHOWN = 9;
const LIST_HEIGHT_PX = 270;
const listId = useId();
const input = useTemplateRef<HTMLInputElement>('input');
const query = ref<string | null>(null);
const active = ref(0);
const place = ref<Record<string, string>>({});

const matches = computed(() => {
  if (query.value === null) return [];
  const text = query.value.trim().toLowerCase();
  const choices = props.choices();
  const isExact = ({ id, name }: (typeof choices)[number]): boolean =>
    (id !== null && String(id) === text) || name.toLowerCase() === text;
  const partial = choices.filter((choice) => !isExact(choice) && choice.name.toLowerCase().includes(text));
  return [...choices.filter(isExact), ...partial];
});

function search(text: string): void {
  const box = input.value?.getBoundingClientRect();
  if (!box) return;
  const fitsBelow = box.bottom + LIST_HEIGHT_PX < innerHeight;
  place.value = {
    left: `${Math.min(box.left - 8, innerWidth - 250)}px`,
    ...(fitsBelow ? { top: `${box.bottom + 4}px` } : { bottom: `${innerHeight - box.top + 4}px` }),
  };
  query.value = text;
  active.value = 0;
}

function step(by: number): void {
  const count = Math.max(1, Math.min(SHOWN, matches.value.length));
  if (query.value === null) search('');
  else active.value = (active.value + by + count) % count;
}

function pick(index: number, extend: boolean): void {
  const match = matches.value[index];
  if (!match) return;
  query.value = null;
  emit('pick', match.id, extend);
}

defineExpose({ focus: () => input.value?.focus() });
</script>

<template>
  <span class="input">
    <slot />
    <input
      ref="input"
      role="combobox"
      autocomplete="off"
      spellcheck="false"
      aria-autocomplete="list"
      :aria-label="label"
      :aria-expanded="query !== null"
      :aria-controls="listId"
      :aria-activedescendant="query === null ? undefined : `${listId}-${active}`"
      :value="query ?? shown"
      :placeholder="placeholder ?? shown"
      :title="shown"
      @focus="input?.select()"
      @click="query === null && search('')"
      @input="search(input?.value ?? '')"
      @blur="query = null"
      @keydown.down.prevent.stop="step(1)"
      @keydown.up.prevent.stop="step(-1)"
      @keydown.enter.prevent="pick(active, $event.shiftKey)"
      @keydown.esc="query = null"
    />
    <Teleport v-if="query !== null" to="body">
      <ul :id="listId" class="floating" role="listbox" :aria-label="label" :style="place" @mousedown.prevent>
        <li
          v-for="(match, i) in matches.slice(0, SHOWN)"
          :id="`${listId}-${i}`"
          :key="match.id ?? 'none'"
          class="list-button"
          role="option"
          :aria-selected="i === active"
          @click="pick(i, $event.shiftKey)"
        >
          <span class="clipped spacer">{{ match.name }}</span>
          <span v-if="match.hint" class="hint figure">{{ match.hint }}</span>
        </li>
        <li v-if="matches.length === 0" class="note hint" role="none">{{ noMatch }}</li>
        <li v-else-if="matches.length > SHOWN" class="note hint" role="none">
          Type to search {{ matches.length - SHOWN }} more
        </li>
      </ul>
    </Teleport>
  </span>
</template>

<style scoped>
ul {
  position: fixed;
  z-index: 20;
  min-width: 240px;
  max-width: 300px;
  padding: 4px;
  cursor: default;
}

[role='option']:hover,
[aria-selected='true'] {
  background: var(--accent-soft);
}

.note {
  padding: 4px 6px;
}
</style>
