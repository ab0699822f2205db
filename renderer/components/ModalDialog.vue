<script setup lang="ts">
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';

defineProps<{ title: string; wide?: boolean; error?: string }>();
defineEmits<{ dismiss: []; submit: [] }>();

const titleId = useId();
const dialog = useTemplateRef<HTMLDialogElement>('dialog');
onMounted(() => dialog.value?.showModal());
// Closing, as against just removing it, hands the focus back to where it came from.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog
    ref="dialog"
    class="floating"
    :class="{ wide }"
    :aria-labelledby="titleId"
    @cancel.prevent="$emit('dismiss')"
  >
    <form autocomplete="off" spellcheck="false" @submit.prevent="$emit('submit')">
      <h2 :id="titleId">{{ title }}</h2>
      <div class="body"><slot /></div>
      <p v-if="error" class="danger error" role="alert">{{ error }}</p>
      <footer class="row"><slot name="buttons" /></footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 480px;
  padding: 0;
  border-radius: var(--radius-large);
  color: inherit;
}

dialog.wide {
  width: 740px;
}

dialog::backdrop {
  background: var(--backdrop);
}

h2 {
  padding: 18px 20px 6px;
  font-size: var(--text-title);
}

.body {
  display: grid;
  gap: 14px;
  max-height: 70vh;
  padding: 2px 20px;
  overflow: auto;
  overflow-wrap: anywhere;
}

.error {
  padding: 12px 20px 0;
  overflow-wrap: anywhere;
}

footer {
  justify-content: end;
  gap: 8px;
  padding: 16px 20px;
}
</style>
