<script lang="ts">
/** What was last connected, so that connecting again takes one key. */
let lastDrafts: SnifferDraft[] = [];
</script>

<script setup lang="ts">
import { ref } from 'vue';
import { LIMITS } from '../../shared/limits';
import { SNIFFER_PROTOCOLS, type SnifferSettings } from '../../shared/model/sniffer';
import SelectInput from '../components/SelectInput.vue';
import EndpointsDialog from '../connecting/EndpointsDialog.vue';
import { useFiles } from '../stores/files';
import { readSniffer, ZEP_ADDRESS, type SnifferDraft } from './dialog-entry';
import { PROTOCOL_NAMES } from './sniffer-words';

const WAYS = {
  connect: 'TCP',
  listen: 'Listen for ZEP',
  listenAddress: ZEP_ADDRESS,
  listenHint:
    'Takes ZEP over UDP. On 127.0.0.1 only this machine can send to it; to hear a sniffer elsewhere, give this machine’s address on that network.',
};
const PROTOCOLS = [
  { value: undefined, label: 'Detect' },
  ...SNIFFER_PROTOCOLS.map((value) => ({ value, label: PROTOCOL_NAMES[value] })),
];

const files = useFiles();
const drafts = ref(lastDrafts.length > 0 ? lastDrafts : [blank()]);

function blank(): SnifferDraft {
  return { type: 'serial', path: '', baud: '', address: '', protocol: undefined, channel: '' };
}

function nameOf([first, ...others]: SnifferSettings[]): string {
  if (!first || others.length > 0) return `${others.length + 1} sniffers`;
  const { endpoint } = first;
  return endpoint.type === 'serial' ? endpoint.path : `${endpoint.host}:${endpoint.port}`;
}

function connect(sniffers: SnifferSettings[], dismissed: AbortSignal): Promise<void> {
  lastDrafts = drafts.value;
  return files.sniff(nameOf(sniffers), sniffers, dismissed);
}
</script>

<template>
  <EndpointsDialog
    v-model="drafts"
    title="Connect a sniffer"
    noun="sniffer"
    :most="LIMITS.sniffers"
    :ways="WAYS"
    :blank="blank"
    :likely="({ protocol }) => protocol !== null"
    :read="readSniffer"
    :connect="connect"
  >
    <template #fields="{ draft }">
      <label>
        <span class="hint">Protocol</span>
        <SelectInput
          label="Protocol"
          :value="draft.protocol"
          :options="PROTOCOLS"
          @commit="draft.protocol = $event"
        />
      </label>
      <label
        ><span class="hint">Channel</span
        ><input v-model="draft.channel" class="input" placeholder="As it is" inputmode="numeric"
      /></label>
    </template>
    <template #hint>
      No hardware at hand? Play a capture with
      <code>meshwright emulate CAPTURE --sniffer --listen PORT</code>
      and connect to that port by TCP.
    </template>
  </EndpointsDialog>
</template>
