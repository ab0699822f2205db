<script setup lang="ts" generic="Draft extends EndpointDraft, Settings">
import { onBeforeUnmount, onMounted, ref, shallowRef } from 'vue';
import type { PortInfo } from '../../shared/model/sniffer';
import EntryRows from '../components/EntryRows.vue';
import ModalDialog from '../components/ModalDialog.vue';
import { api, messageOf } from '../host/connection';
import { useWorkspace } from '../stores/workspace';
import type { EndpointDraft, Ways } from './endpoint-entry';
import EndpointForm from './EndpointForm.vue';

/** Asks where one or more devices are. What `read` or `connect` throws is shown in place. */
const props = defineProps<{
  title: string;
  noun: string;
  text?: string;
  most: number;
  ways: Ways;
  blank: () => Draft;
  /** Whether a port looks like such a device, and is filled in. */
  likely?: (port: PortInfo) => boolean;
  read: (draft: Draft) => Settings;
  connect: (settings: Settings[], dismissed: AbortSignal) => Promise<void>;
}>();
const drafts = defineModel<Draft[]>({ required: true });

const workspace = useWorkspace();
const ports = shallowRef<PortInfo[]>([]);
const portsNote = ref('Looking for ports…');
const connecting = ref(false);
const error = ref('');
const dismissed = new AbortController();

function nameOf(number: number): string {
  return `${props.noun.charAt(0).toUpperCase()}${props.noun.slice(1)} ${number}`;
}

async function findPorts(): Promise<void> {
  try {
    ports.value = await api.listPorts();
    portsNote.value = `No serial port was found. Plug the ${props.noun} in and look again, or type its path.`;
  } catch (failure) {
    [ports.value, portsNote.value] = [[], messageOf(failure)];
  }
  const likely = props.likely && ports.value.find(props.likely);
  const [first] = drafts.value;
  if (likely && first?.path === '') first.path = likely.path;
}

function settingsOf(draft: Draft, i: number): Settings {
  try {
    return props.read(draft);
  } catch (cause) {
    throw drafts.value.length > 1 ? new Error(`${nameOf(i + 1)}: ${messageOf(cause)}`, { cause }) : cause;
  }
}

async function submit(): Promise<void> {
  [connecting.value, error.value] = [true, ''];
  try {
    await props.connect(drafts.value.map(settingsOf), dismissed.signal);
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
    :title="title"
    :error="error"
    @dismiss="workspace.sheet = null"
    @submit="submit"
    @input="error = ''"
  >
    <p v-if="text" class="muted">{{ text }}</p>
    <EntryRows v-slot="{ row, number }" v-model="drafts" :noun="noun" :most="most" :blank="blank">
      <EndpointForm
        :model-value="row"
        :aria-label="nameOf(number)"
        :ways="ways"
        :ports="ports"
        :ports-note="portsNote"
        @refresh="findPorts"
      >
        <slot name="fields" :draft="row" />
      </EndpointForm>
    </EntryRows>
    <slot />
    <p class="hint"><slot name="hint" /></p>
    <template #buttons>
      <button type="button" class="button" @click="workspace.sheet = null">Cancel</button>
      <button class="button primary" :disabled="connecting">
        {{ connecting ? 'Connecting…' : 'Connect' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.hint :slotted(code) {
  display: block;
  margin: 3px 0;
  color: var(--ink);
  font-family: var(--font-mono);
  user-select: all;
}
</style>
