<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';

export interface ByteRange {
  start: number;
  length: number;
}

const props = defineProps<{
  hex: string;
  perLine: number;
  chosen: ByteRange | null;
  hovered: ByteRange | null;
}>();
const emit = defineEmits<{ choose: [byte: number]; hover: [byte: number | null] }>();

const dump = useTemplateRef<HTMLElement>('dump');

const lines = computed(() => {
  const bytes = (props.hex.match(/../g) ?? []).map((digits, at) => {
    const code = parseInt(digits, 16);
    return { at, digits, letter: code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·' };
  });
  return Array.from({ length: Math.ceil(bytes.length / props.perLine) }, (_, line) => ({
    offset: (line * props.perLine).toString(16).padStart(4, '0'),
    bytes: bytes.slice(line * props.perLine, (line + 1) * props.perLine),
  }));
});

function marksOf(at: number): Record<string, boolean> {
  const holds = (range: ByteRange | null): boolean =>
    !!range && at >= range.start && at < range.start + range.length;
  return { chosen: holds(props.chosen), hovered: holds(props.hovered) };
}

function byteOf({ target }: Event): number | null {
  const at = target instanceof HTMLElement ? target.dataset.at : undefined;
  return at === undefined ? null : Number(at);
}

function onClick(event: MouseEvent): void {
  const byte = byteOf(event);
  if (byte !== null) emit('choose', byte);
}

watch(
  () => props.chosen,
  () => dump.value?.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <div
    ref="dump"
    class="dump"
    :style="{ '--per-line': perLine }"
    @click="onClick"
    @pointerover="emit('hover', byteOf($event))"
    @pointerleave="emit('hover', null)"
  >
    <div v-for="{ offset, bytes } in lines" :key="offset" class="line">
      <span class="offset">{{ offset }}</span>
      <span class="digits">
        <span v-for="{ at, digits } in bytes" :key="at" :class="marksOf(at)" :data-at="at">{{ digits }}</span>
      </span>
      <span class="letters" aria-hidden="true">
        <span v-for="{ at, letter } in bytes" :key="at" :class="marksOf(at)" :data-at="at">{{ letter }}</span>
      </span>
    </div>
  </div>
</template>

<style scoped>
.dump {
  flex: 1;
  padding: 4px 0 4px 10px;
  overflow: hidden auto;
  font: var(--text-small) / 20px var(--font-mono);
  cursor: default;
  scrollbar-gutter: stable;
  user-select: none;
}

.line,
.digits,
.letters {
  display: flex;
}

.line {
  gap: 1ch;
}

.offset,
.letters {
  color: var(--muted);
}

.digits {
  width: calc(var(--per-line) * 3ch + 0.8ch);
}

.digits > span {
  width: 3ch;
  text-align: center;
}

.digits > :nth-child(9) {
  margin-left: 0.8ch;
}

.letters {
  width: calc(var(--per-line) * 1ch);
  white-space: pre;
}

.hovered {
  background: var(--sunken);
}

.chosen {
  background: var(--accent-soft);
  box-shadow: inset 0 -1px var(--accent);
  color: var(--accent);
}
</style>
