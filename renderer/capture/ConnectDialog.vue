<script lang="ts">
/** What was last connected, so that connecting again takes one key. */
let lastDrafts: SnifferDraft[] = [];
</script>

<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, shallowRef } from 'vue';
import { LIMITS } from '../../shared/limits';
import type { PortInfo, SnifferSettings } from '../../shared/model/sniffer';
import ModalDialog from '../components/ModalDialog.vue';
import { api, messageOf } from '../host/connection';
import { useFiles } from '../stores/files';
import { useWorkspace } from '../stores/workspace';
import { readSniffer, type SnifferDraft } from './dialog-entry';
import EntryRows from './EntryRows.vue';
import SnifferForm from './SnifferForm.vue';

const [files, workspace] = [useFiles(), useWorkspace()];
const ports = shallowRef<PortInfo[]>([]);
const portsNote = ref('Looking for ports…');
const drafts = ref(lastDrafts.length > 0 ? lastDrafts : [blank()]);
const connecting = ref(false);
const error = ref('');
const dismissed = new AbortController();

function blank(): SnifferDraft {
  return { type: 'serial', path: '', baud: '', address: '', protocol: undefined, channel: '' };
}

async function findPorts(): Promise<void> {
  try {
    ports.value = await api.listPorts();
    portsNote.value = 'No serial port was found. Plug the sniffer in and look again, or type its path.';
  } catch (failure) {
    [ports.value, portsNote.value] = [[], messageOf(failure)];
  }
  const likely = ports.value.find(({ protocol }) => protocol !== null);
  const [first] = drafts.value;
  if (likely && first?.path === '') first.path = likely.path;
}

function settingsOf(draft: SnifferDraft, i: number): SnifferSettings {
  try {
    return readSniffer(draft);
  } catch (cause) {
    throw drafts.value.length > 1 ? new Error(`Sniffer ${i + 1}: ${messageOf(cause)}`, { cause }) : cause;
  }
}

function nameOf([first, ...others]: SnifferSettings[]): string {
  if (!first || others.length > 0) return `${others.length + 1} sniffers`;
  const { endpoint } = first;
  return endpoint.type === 'serial' ? endpoint.path : `${endpoint.host}:${endpoint.port}`;
}

async function connect(): Promise<void> {
  [connecting.value, error.value] = [true, ''];
  try {
    const sniffers = drafts.value.map(settingsOf);
    lastDrafts = drafts.value;
    await files.sniff(nameOf(sniffers), sniffers, dismissed.signal);
  } catch (failure) {
    error.value = messageOf(failure);
  }
  connecting.value = false;
}

onMounted(findPorts);
onBeforeUnmount(() => {
  dismissed.abort();
});
</script>

<template>
  <ModalDialog
    title="Connect a sniffer"
    :error="error"
    @dismiss="workspace.sheet = null"
    @submit="connect"
    @input="error = ''"
  >
    <EntryRows
      v-slot="{ row, number }"
      v-model="drafts"
      noun="sniffer"
      :most="LIMITS.sniffers"
      :blank="blank"
    >
      <SnifferForm
        :model-value="row"
        :aria-label="`Sniffer ${number}`"
        :ports="ports"
        :ports-note="portsNote"
        @refresh="findPorts"
      />
    </EntryRows>
    <p class="hint">
      No hardware at hand? Play a capture with
      <code>meshwright emulate CAPTURE --sniffer --listen PORT</code>
      and connect to that port by TCP.
    </p>
    <template #buttons>
      <button type="button" class="button" @click="workspace.sheet = null">Cancel</button>
      <button class="button primary" :disabled="connecting">
        {{ connecting ? 'Connecting…' : 'Connect' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
code {
  display: block;
  margin: 3px 0;
  color: var(--ink);
  font-family: var(--font-mono);
  user-select: all;
}
</style>
