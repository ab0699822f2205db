<script setup lang="ts">
import { CircleAlert, LoaderCircle, X } from '@lucide/vue';
import IconButton from '../components/IconButton.vue';
import { useFiles } from '../stores/files';
import { useMessages } from '../stores/messages';
import FieldNotice from './FieldNotice.vue';

const messages = useMessages();
const files = useFiles();

function act(): void {
  const action = messages.notice?.action;
  messages.dismiss();
  action?.run();
}
</script>

<template>
  <FieldNotice v-if="messages.notice?.field" :field="messages.notice.field" :text="messages.notice.text" />
  <div class="dock" aria-live="polite">
    <div v-if="files.reading !== null" class="toast floating">
      <LoaderCircle :size="15" class="spinner muted" />
      <p>Reading {{ files.reading.name }}…</p>
      <progress v-if="files.reading.uploaded" :value="files.reading.uploaded" aria-label="Upload progress" />
      <button class="button small" @click="files.cancelReading">Cancel</button>
    </div>
    <div v-else-if="messages.notice && !messages.notice.field" class="toast floating">
      <CircleAlert v-if="messages.notice.tone" :size="15" class="danger" />
      <p>{{ messages.notice.text }}</p>
      <button v-if="messages.notice.action" class="button small" @click="act">
        {{ messages.notice.action.label }}
      </button>
      <IconButton :icon="X" label="Dismiss" @click="messages.dismiss" />
    </div>
  </div>
</template>

<style scoped>
.dock {
  position: fixed;
  z-index: 10;
  inset: auto 0 76px;
  display: flex;
  justify-content: center;
  pointer-events: none;
}

.toast {
  display: flex;
  align-items: center;
  gap: 8px;
  max-width: 620px;
  padding: 5px 6px 5px 14px;
  overflow-wrap: anywhere;
  pointer-events: auto;
}

p {
  padding: 4px 8px 4px 0;
}

@media (prefers-reduced-motion: no-preference) {
  .spinner {
    animation: spin 1s linear infinite;
  }
}

@keyframes spin {
  to {
    rotate: 1turn;
  }
}
</style>
