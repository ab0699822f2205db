<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../components/ModalDialog.vue';
import type { Answer, Question } from '../stores/messages';

const props = defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [answer: Answer | null] }>();
const text = ref(props.question.field?.value ?? '');

function choose(choice: string | undefined): void {
  emit('answer', choice === undefined ? null : { choice, text: text.value.trim() });
}
</script>

<template>
  <ModalDialog
    :title="question.title"
    :error="question.field?.error"
    @dismiss="choose(undefined)"
    @submit="choose(question.choices.at(-1))"
  >
    <p>{{ question.text }}</p>
    <label v-if="question.field">
      <span class="hint">{{ question.field.label }}</span>
      <input v-model="text" class="input" required pattern=".*\S.*" autofocus spellcheck="false" />
    </label>
    <template #buttons>
      <button
        v-for="choice in question.choices.slice(0, -1)"
        :key="choice"
        type="button"
        class="button"
        @click="choose(choice)"
      >
        {{ choice }}
      </button>
      <button class="button primary" :autofocus="!question.field">{{ question.choices.at(-1) }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
p {
  white-space: pre-wrap;
}

input {
  width: 100%;
  margin-top: 3px;
}
</style>
