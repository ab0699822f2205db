<script setup lang="ts">
import ModalDialog from '../../components/ModalDialog.vue';

defineEmits<{ close: []; use: [filter: string] }>();

const TOPICS: [topic: string, examples: string[]][] = [
  ['A kind of frame', ['dio', 'dao', 'dis', 'ack', 'eb', '6p', 'udp', 'fragment', 'report', 'openpath']],
  ['A family', ['rpl', 'ipv6', 'beacon', 'data', 'sdn-wise']],
  ['A node, at either end', ['0x0004', '01:01', 'node:4']],
  ['A sender or a receiver', ['from:0x0004', 'to:01:01', 'broadcast']],
  ['Frames by number', ['frame:12,15,20-30', 'frame>1000']],
  ['Seconds since the first frame', ['time:10-20', 'time>60']],
  ['The radio', ['channel:15', 'rssi<-80', 'pan:0xabcd', 'length>100']],
  ['Trouble', ['repeat', 'undecoded', 'cause:missing-key', 'cause:bad-fcs']],
  ['Security', ['secured', 'decrypted']],
  ['Both, either, not', ['dio broadcast', 'dao or dis', '-ack', 'rpl not (dio or repeat)']],
];
</script>

<template>
  <ModalDialog title="Filters" wide @dismiss="$emit('close')" @submit="$emit('close')">
    <p class="muted">
      Terms side by side must all hold. A long address can be given by its last two or more bytes. Case does
      not matter. Click an example to start from it.
    </p>
    <dl>
      <template v-for="[topic, examples] in TOPICS" :key="topic">
        <dt>{{ topic }}</dt>
        <dd class="row wrapping">
          <button
            v-for="example in examples"
            :key="example"
            type="button"
            class="chip"
            @click="$emit('use', example)"
          >
            {{ example }}
          </button>
        </dd>
      </template>
    </dl>
    <template #buttons><button class="button primary" autofocus>Close</button></template>
  </ModalDialog>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: max-content 1fr;
  align-items: baseline;
  gap: 7px 24px;
}

dd {
  gap: 4px;
}

.chip {
  border-radius: 4px;
  font-family: var(--font-mono);
}
</style>
