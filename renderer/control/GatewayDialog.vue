<script lang="ts">
/** What was last connected, so that connecting again takes one key. */
let last: { drafts: EndpointDraft[]; firmware?: Firmware } | undefined;
</script>

<script setup lang="ts">
import { ref } from 'vue';
import { LIMITS } from '../../shared/limits';
import { FIRMWARE_TITLES, FIRMWARES, type Firmware } from '../../shared/model/control';
import { rootsOf } from '../../shared/model/defaults';
import type { Endpoint } from '../../shared/model/sniffer';
import SelectInput from '../components/SelectInput.vue';
import { LOOPBACK, readEndpoint, type EndpointDraft } from '../connecting/endpoint-entry';
import EndpointsDialog from '../connecting/EndpointsDialog.vue';
import { useControl } from '../stores/control';
import { useProject } from '../stores/project';
import { useWorkspace } from '../stores/workspace';

const WAYS = {
  connect: 'TCP client',
  listen: 'TCP server',
  listenAddress: `${LOOPBACK}:9999`,
  listenHint:
    'The gateway connects to Meshwright. On 127.0.0.1 only this machine can; for a gateway elsewhere, give this machine’s address on that network. Anyone who reaches that address can pose as a gateway.',
};
const FIRMWARE_OPTIONS = [
  { value: undefined, label: 'Detect' },
  ...FIRMWARES.map((value) => ({ value, label: FIRMWARE_TITLES[value] })),
];

const [control, workspace] = [useControl(), useWorkspace()];
const sinks = rootsOf(useProject().current).length;
const drafts = ref(last?.drafts ?? [blank()]);
const firmware = ref(last?.firmware);

function blank(): EndpointDraft {
  return { type: 'serial', path: '', baud: '115200', address: '' };
}

async function connect(gateways: Endpoint[], signal: AbortSignal): Promise<void> {
  last = { drafts: drafts.value, firmware: firmware.value };
  await control.connect({ gateways, firmware: firmware.value }, signal);
  if (signal.aborted) return;
  workspace.sheet = null;
  workspace.showView('network');
}
</script>

<template>
  <EndpointsDialog
    v-model="drafts"
    title="Connect to the gateway"
    noun="gateway"
    text="Meshwright only observes, and writes nothing to the network, until you arm the connection."
    :most="LIMITS.gateways"
    :ways="WAYS"
    :blank="blank"
    :read="readEndpoint"
    :connect="connect"
  >
    <p v-if="sinks > drafts.length" class="warning">
      The project has {{ sinks }} sinks. The nodes of a sink that has no gateway here will not be heard.
    </p>
    <label class="row">
      <span class="hint">Firmware</span>
      <SelectInput
        label="Firmware"
        :value="firmware"
        :options="FIRMWARE_OPTIONS"
        @commit="firmware = $event"
      />
    </label>
    <template #hint>
      No hardware at hand? Let the twin be the sink, with
      <code>meshwright emulate PROJECT --listen PORT</code>
      and connect to that port as a TCP client.
    </template>
  </EndpointsDialog>
</template>
