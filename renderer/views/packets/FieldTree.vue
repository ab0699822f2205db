<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { computed, useId, useTemplateRef, watch } from 'vue';
import { dispatchKey } from '../../components/keys';
import { usePackets } from '../../stores/packets';
import { ancestorsOf, type FieldLine } from './field-lines';

const props = defineProps<{ lines: FieldLine[]; current: FieldLine | null }>();
const emit = defineEmits<{ choose: [line: FieldLine]; hover: [line: FieldLine | null] }>();

const PAGE_LINES = 10;

const id = useId();
const { unfolded } = usePackets();
const tree = useTemplateRef<HTMLElement>('tree');

const innermost = computed(() =>
  props.lines.findLast(({ depth, field }) => depth === 0 && field.children.length > 0),
);
const shown = computed(() => props.lines.filter((line) => ancestorsOf(line).every(isOpen)));
/** A chosen field that is folded away is stood for by the line that hides it. */
const cursor = computed(() => {
  const trail = props.current ? [props.current, ...ancestorsOf(props.current)] : [];
  return trail.find((line) => shown.value.includes(line)) ?? null;
});

/** Until the user says otherwise, each layer is one line and only the innermost is open. */
function isOpen(line: FieldLine): boolean {
  return line.field.children.length > 0 && (unfolded.get(line.path) ?? line === innermost.value);
}

function toggle(line: FieldLine | null): void {
  if (line?.field.children.length) unfolded.set(line.path, !isOpen(line));
}

function step(by: number): void {
  const from = cursor.value ? shown.value.indexOf(cursor.value) : -1;
  const line = shown.value[Math.max(0, Math.min(shown.value.length - 1, from + by))];
  if (line) emit('choose', line);
}

function inwards(): void {
  if (!cursor.value || isOpen(cursor.value)) step(1);
  else toggle(cursor.value);
}

function outwards(): void {
  if (cursor.value && isOpen(cursor.value)) toggle(cursor.value);
  else if (cursor.value?.parent) emit('choose', cursor.value.parent);
}

function onKey(event: KeyboardEvent): void {
  const steps = {
    ...{ ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_LINES, PageDown: PAGE_LINES },
    ...{ Home: -Infinity, End: Infinity },
  };
  dispatchKey(event, {
    ...Object.fromEntries(Object.entries(steps).map(([key, by]) => [key, step.bind(null, by)])),
    ArrowRight: inwards,
    ArrowLeft: outwards,
    Enter: toggle.bind(null, cursor.value),
  });
}

watch(
  () => cursor.value?.path,
  () => tree.value?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);

defineExpose({
  focus: () => {
    tree.value?.focus();
    if (!cursor.value) step(1);
  },
});
</script>

<template>
  <div
    ref="tree"
    class="tree"
    role="tree"
    aria-label="Decoded frame"
    tabindex="0"
    :aria-activedescendant="cursor ? `${id}-${shown.indexOf(cursor)}` : undefined"
    @keydown="onKey"
    @pointerleave="emit('hover', null)"
  >
    <div
      v-for="(line, i) in shown"
      :id="`${id}-${i}`"
      :key="line.path"
      role="treeitem"
      :class="{ layer: line.depth === 0 }"
      :style="{ '--depth': line.depth }"
      :aria-level="line.depth + 1"
      :aria-expanded="line.field.children.length > 0 ? isOpen(line) : undefined"
      :aria-selected="line === cursor"
      @pointerenter="emit('hover', line)"
      @click="emit('choose', line)"
      @dblclick="toggle(line)"
    >
      <span class="fold" @click="toggle(line)" @dblclick.stop>
        <component
          :is="isOpen(line) ? ChevronDown : ChevronRight"
          v-if="line.field.children.length > 0"
          :size="13"
        />
      </span>
      <span class="name">{{ line.field.name }}</span>{{ ' '
      }}<span class="value">{{ line.field.value }}</span>
    </div>
  </div>
</template>

<style scoped>
.tree {
  flex: 1;
  padding: 4px 0;
  overflow: auto;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  line-height: 20px;
  cursor: default;
}

[role='treeitem'] {
  display: flex;
  padding: 0 10px 0 calc(6px + var(--depth) * 14px);
}

[role='treeitem']:hover {
  background: var(--hover);
}

[role='treeitem'][aria-selected='true'] {
  background: var(--accent-soft);
}

.fold {
  display: grid;
  flex: none;
  place-items: center;
  width: 18px;
  height: 20px;
  color: var(--muted);
}

.name {
  flex: none;
  margin-right: 8px;
  color: var(--muted);
  user-select: none;
}

/* A long payload is read in the pane beside. */
.value {
  display: -webkit-box;
  min-width: 0;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
  overflow-wrap: anywhere;
}

.layer .name {
  color: var(--ink);
  font-weight: 600;
}

.layer .value {
  color: var(--muted);
}
</style>
