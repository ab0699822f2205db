<script setup lang="ts">
import { RefreshCw, Usb } from '@lucide/vue';
import { SNIFFER_PROTOCOLS, type PortInfo } from '../../shared/model/sniffer';
import IconButton from '../components/IconButton.vue';
import SelectInput from '../components/SelectInput.vue';
import { ZEP_ADDRESS, type SnifferDraft } from './dialog-entry';
import { PROTOCOL_NAMES } from './sniffer-words';

/** `portsNote` stands in for an empty list of ports. */
defineProps<{ ports: PortInfo[]; portsNote: string }>();
defineEmits<{ refresh: [] }>();
const draft = defineModel<SnifferDraft>({ required: true });

const TYPES = [
  { type: 'serial', label: 'Serial port' },
  { type: 'connect', label: 'TCP' },
  { type: 'listen', label: 'Listen for ZEP' },
] as const;
const PROTOCOLS = [
  { value: undefined, label: 'Detect' },
  ...SNIFFER_PROTOCOLS.map((value) => ({ value, label: PROTOCOL_NAMES[value] })),
];

function setType(type: SnifferDraft['type']): void {
  if (type !== draft.value.type) {
    Object.assign(draft.value, { type, address: type === 'listen' ? ZEP_ADDRESS : '' });
  }
}
</script>

<template>
  <div class="form" role="group">
    <div class="segments" role="group" aria-label="Connection">
      <button
        v-for="{ type, label } in TYPES"
        :key="type"
        type="button"
        :aria-pressed="draft.type === type"
        @click="setType(type)"
      >
        {{ label }}
      </button>
    </div>
    <template v-if="draft.type === 'serial'">
      <div class="row ports">
        <ul v-if="ports.length > 0" class="spacer" aria-label="Ports">
          <li v-for="{ path, description } in ports" :key="path">
            <button
              type="button"
              class="list-button"
              :aria-pressed="draft.path === path"
              @click="draft.path = path"
            >
              <Usb :size="14" class="muted" /><span class="figure">{{ path }}</span>
              <span class="hint clipped">{{ description }}</span>
            </button>
          </li>
        </ul>
        <p v-else class="hint spacer">{{ portsNote }}</p>
        <IconButton :icon="RefreshCw" label="Look for ports again" @click="$emit('refresh')" />
      </div>
      <label
        ><span class="hint">Port</span
        ><input v-model="draft.path" class="input" placeholder="/dev/ttyACM0 or COM3" autofocus
      /></label>
    </template>
    <label v-else>
      <span class="hint">Address</span>
      <input v-model="draft.address" class="input" placeholder="host:port" autofocus />
    </label>
    <p v-if="draft.type === 'listen'" class="hint">
      Takes ZEP over UDP. On 127.0.0.1 only this machine can send to it; to hear a sniffer elsewhere, give
      this machine’s address on that network.
    </p>
    <div v-else class="row">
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
      <label v-if="draft.type === 'serial'"
        ><span class="hint">Baud rate</span
        ><input v-model="draft.baud" class="input" placeholder="Default" inputmode="numeric"
      /></label>
    </div>
  </div>
</template>

<style scoped>
.form {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  min-width: 0;
  padding: 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.segments {
  justify-self: start;
}

ul {
  min-width: 0;
  max-height: 130px;
  overflow: auto;
}

.list-button[aria-pressed='true'] {
  background: var(--accent-soft);
}

label {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
}
</style>
