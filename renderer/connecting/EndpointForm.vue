<script setup lang="ts">
import { RefreshCw, Usb } from '@lucide/vue';
import type { PortInfo } from '../../shared/model/sniffer';
import IconButton from '../components/IconButton.vue';
import type { EndpointDraft, Ways } from './endpoint-entry';

/** `portsNote` stands in for an empty list of ports. The slot holds more fields, for a device that is dialled. */
const props = defineProps<{ ways: Ways; ports: PortInfo[]; portsNote: string }>();
defineEmits<{ refresh: [] }>();
const draft = defineModel<EndpointDraft>({ required: true });

const TYPES = ['serial', 'connect', 'listen'] as const;

function setType(type: EndpointDraft['type']): void {
  if (type !== draft.value.type) {
    Object.assign(draft.value, { type, address: type === 'listen' ? props.ways.listenAddress : '' });
  }
}
</script>

<template>
  <div class="form" role="group">
    <div class="segments" role="group" aria-label="Connection">
      <button
        v-for="type in TYPES"
        :key="type"
        type="button"
        :aria-pressed="draft.type === type"
        @click="setType(type)"
      >
        {{ type === 'serial' ? 'Serial port' : ways[type] }}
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
      {{ ways.listenHint }}
    </p>
    <div v-else class="row more">
      <slot />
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

.more:empty {
  display: none;
}

label,
.more > :deep(label) {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
}
</style>
