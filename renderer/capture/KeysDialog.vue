<script setup lang="ts">
import { Eye, EyeOff } from '@lucide/vue';
import { reactive, ref } from 'vue';
import { LIMITS } from '../../shared/limits';
import EntryRows from '../components/EntryRows.vue';
import ModalDialog from '../components/ModalDialog.vue';
import { messageOf } from '../host/connection';
import { useCapture } from '../stores/capture';
import { useWorkspace } from '../stores/workspace';
import { readDecoding, type DecodingDraft } from './dialog-entry';

const CONTEXTS = 16;
const [capture, workspace] = [useCapture(), useWorkspace()];
const { keys, contexts, addresses } = capture.decoding;
const draft = reactive<DecodingDraft>({
  keys:
    keys.length > 0
      ? keys.map(({ hex, index }) => ({ hex, index: String(index ?? '') }))
      : [{ hex: '', index: '' }],
  contexts: contexts.map(({ id, prefix }) => ({ id: String(id), prefix })),
  addresses: addresses.map((hex) => ({ hex })),
});
const revealed = ref(false);
const error = ref('');

function close(): void {
  workspace.sheet = null;
}

async function apply(): Promise<void> {
  try {
    await capture.decodeWith(readDecoding(draft));
    close();
  } catch (failure) {
    error.value = messageOf(failure);
  }
}
</script>

<template>
  <ModalDialog title="Keys and contexts" :error="error" @dismiss="close" @submit="apply" @input="error = ''">
    <EntryRows
      v-slot="{ row, number }"
      v-model="draft.keys"
      title="Keys"
      text="32 hexadecimal digits each. They stay in memory until this window closes, and are never saved. A key with no index is tried on every frame."
      noun="key"
      :most="LIMITS.keys"
      :blank="() => ({ hex: '', index: '' })"
    >
      <input
        v-model="row.hex"
        class="input spacer hex"
        :type="revealed ? 'text' : 'password'"
        :aria-label="`Key ${number}`"
        :autofocus="number === 1"
        autocomplete="off"
      />
      <input
        v-model="row.index"
        class="input number"
        :aria-label="`Index of key ${number}`"
        placeholder="Index"
      />
    </EntryRows>
    <EntryRows
      v-slot="{ row, number }"
      v-model="draft.contexts"
      title="6LoWPAN contexts"
      text="Prefixes that the network compresses away and this capture does not announce."
      noun="context"
      :most="CONTEXTS"
      :blank="() => ({ id: String(draft.contexts.length), prefix: '' })"
    >
      <input
        v-model="row.prefix"
        class="input spacer hex"
        :aria-label="`Prefix ${number}`"
        placeholder="fd00::/64"
      />
      <input
        v-model="row.id"
        class="input number"
        :aria-label="`Context number of prefix ${number}`"
        title="Context number"
      />
    </EntryRows>
    <EntryRows
      v-slot="{ row, number }"
      v-model="draft.addresses"
      title="Long addresses"
      text="Of nodes that send encrypted frames under a short address. Decryption needs the long one."
      noun="address"
      :most="LIMITS.keys"
      :blank="() => ({ hex: '' })"
    >
      <input
        v-model="row.hex"
        class="input spacer hex"
        :aria-label="`Address ${number}`"
        placeholder="00:12:4b:00:01:02:03:04"
      />
    </EntryRows>
    <template #buttons>
      <button type="button" class="button quiet" @click="revealed = !revealed">
        <component :is="revealed ? EyeOff : Eye" :size="14" /> {{ revealed ? 'Hide' : 'Show' }} keys
      </button>
      <span class="spacer" />
      <button type="button" class="button" @click="close">Cancel</button>
      <button class="button primary">Decode again</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.hex {
  font: 12px var(--font-mono);
}

.number {
  width: 60px;
}
</style>
