<script setup lang="ts">
import { Copy, TriangleAlert } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { UNDECODED_CAUSES, type PacketDetail, type PacketField } from '../../../shared/model/packets';
import { counted } from '../../../shared/units';
import { useElementSize } from '../../components/element-size';
import { dispatchKey } from '../../components/keys';
import { usePackets } from '../../stores/packets';
import { copyText } from './clipboard';
import { ancestorsOf, lineAt, linesOf, type FieldLine } from './field-lines';
import FieldTree from './FieldTree.vue';
import HexDump from './HexDump.vue';

const props = defineProps<{ detail: PacketDetail }>();

/** Narrower than this, sixteen bytes a line would leave the tree too little room. */
const WIDE_PX = 940;

const { unfolded } = usePackets();
const panes = useTemplateRef<HTMLElement>('panes');
const tree = useTemplateRef<{ focus: () => void }>('tree');
const size = useElementSize(panes);
/** A path and not a line, so that the same field stays chosen from frame to frame. */
const chosenPath = ref<string | null>(null);
const hovered = shallowRef<FieldLine | null>(null);
const tab = ref(0);

const lines = computed(() => linesOf(props.detail.fields));
const chosen = computed(() => lines.value.find(({ path }) => path === chosenPath.value) ?? null);
const hex = computed(() => props.detail.buffers[tab.value]?.hex ?? '');

function inTab(line: FieldLine | null): PacketField | null {
  return line?.field.buffer === tab.value && line.field.length > 0 ? line.field : null;
}

function chooseByte(byte: number): void {
  const line = lineAt(lines.value, tab.value, byte);
  for (const { path } of line ? ancestorsOf(line) : []) unfolded.set(path, true);
  chosenPath.value = line?.path ?? null;
}

function copyBuffer(): void {
  copyText(hex.value, `${counted(hex.value.length / 2, 'byte')} as hex`);
}

function copyField(): void {
  const field = inTab(chosen.value);
  if (!field) copyBuffer();
  else copyText(hex.value.slice(2 * field.start, 2 * (field.start + field.length)), `${field.name} as hex`);
}

watch([chosen, () => props.detail], ([line]) => {
  if (line?.field.length) tab.value = line.field.buffer;
  else if (tab.value >= props.detail.buffers.length) tab.value = 0;
});
watch(lines, () => (hovered.value = null));

defineExpose({ focus: () => tree.value?.focus() });
</script>

<template>
  <section
    ref="panes"
    class="panes"
    :aria-label="`Frame ${detail.row.number}`"
    @keydown="dispatchKey($event, { C: copyField })"
  >
    <div class="pane fields">
      <header class="row">
        <h2 class="figure">Frame {{ detail.row.number }}</h2>
        <span class="clipped muted">{{ detail.row.summary }}</span>
      </header>
      <p v-if="detail.fault" class="fault" role="note">
        <TriangleAlert :size="14" class="warning" />
        <span>
          <strong>Undecoded: {{ UNDECODED_CAUSES[detail.fault.cause] }}.</strong> {{ detail.fault.detail }}
        </span>
      </p>
      <FieldTree
        ref="tree"
        :lines="lines"
        :current="chosen"
        @choose="chosenPath = $event.path"
        @hover="hovered = $event"
      />
    </div>
    <div class="pane bytes" role="group" aria-label="Bytes">
      <header class="row">
        <button
          v-for="({ name }, i) in detail.buffers"
          :key="i"
          class="tab clipped"
          :aria-pressed="i === tab"
          @click="tab = i"
        >
          {{ name }}
        </button>
        <span class="spacer" />
        <span class="hint figure">{{ counted(hex.length / 2, 'byte') }}</span>
        <button
          class="button quiet small"
          aria-label="Copy as hex"
          title="Copy as hex (C)"
          @click="copyBuffer"
        >
          <Copy :size="13" class="muted" />
        </button>
      </header>
      <HexDump
        :hex="hex"
        :per-line="size.width >= WIDE_PX ? 16 : 8"
        :chosen="inTab(chosen)"
        :hovered="inTab(hovered)"
        @choose="chooseByte"
        @hover="hovered = $event === null ? null : lineAt(lines, tab, $event)"
      />
    </div>
  </section>
</template>

<style scoped>
.panes {
  display: flex;
  min-height: 0;
}

.pane {
  display: flex;
  flex-direction: column;
  min-width: 0;
}

.fields {
  flex: 1;
}

.bytes {
  flex: none;
  min-width: 300px;
  border-left: 1px solid var(--line);
}

/* What a header holds must not widen its pane, or the split would jump from frame to frame. */
header {
  flex: none;
  gap: 10px;
  height: 28px;
  padding: 0 4px 0 11px;
  border-bottom: 1px solid var(--line);
  background: var(--chrome);
  font-size: 12px;
  contain: inline-size;
}

.tab {
  height: 100%;
  color: var(--muted);
  font-weight: 500;
}

.tab[aria-pressed='true'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--ink);
}

.fault {
  display: flex;
  gap: 6px;
  padding: 5px 10px;
  background: var(--warning-soft);
  font-size: 12px;
  overflow-wrap: anywhere;
}

.fault svg {
  margin-top: 2px;
}

strong {
  font-weight: 600;
}
</style>
