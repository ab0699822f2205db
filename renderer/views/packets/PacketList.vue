<script setup lang="ts">
import { computed, shallowRef, useId, useTemplateRef, watch, watchEffect } from 'vue';
import type { PacketRow } from '../../../shared/model/packets';
import { useElementSize } from '../../components/element-size';
import { dispatchKey } from '../../components/keys';
import { columnsFor, ROW_PX, widened, type Extents, type NameOf } from './columns';
import { drag } from './drag';
import type { PacketFeed } from './packet-feed';
import PacketLine from './PacketLine.vue';
import RowScrollbar from './RowScrollbar.vue';

const props = defineProps<{ feed: PacketFeed; nameOf: NameOf }>();
const emit = defineEmits<{ enter: []; menu: [row: PacketRow, at: { x: number; y: number }] }>();

const id = useId();
const grid = useTemplateRef<HTMLElement>('grid');
const body = useTemplateRef<HTMLElement>('body');
const size = useElementSize(body);
const extents = shallowRef<Extents>({});

const heightRows = computed(() => size.value.height / ROW_PX);
const columns = computed(() => columnsFor(extents.value, size.value.width));
const template = computed(
  () => `${columns.value.map(({ widthPx }) => `${widthPx}px`).join(' ')} minmax(0, 1fr)`,
);
const first = computed(() => Math.floor(props.feed.shownTop.value));
const offsetPx = computed(() => Math.round((props.feed.shownTop.value - first.value) * ROW_PX));
/** Rows take turns in this many elements, so that scrolling creates none. */
const slots = computed(() => Math.ceil(heightRows.value) + 1);
const rows = computed(() => {
  const { start = 0, rows: fetched = [] } = props.feed.page.value ?? {};
  return fetched.slice(first.value - start, first.value - start + slots.value);
});
const selectedId = computed(() => {
  const { value } = props.feed.selected;
  return rows.value.some(({ number }) => number === value) ? `${id}-${value ?? ''}` : undefined;
});

function onWheel({ deltaY, deltaMode }: WheelEvent): void {
  const rowsPerUnit = [1 / ROW_PX, 1, heightRows.value][deltaMode] ?? 0;
  if (deltaY !== 0) props.feed.scrollTo(props.feed.top.value + deltaY * rowsPerUnit);
}

function onTouch(start: PointerEvent): void {
  if (start.pointerType !== 'touch') return;
  const top = props.feed.top.value;
  drag(start, ({ clientY }) => {
    props.feed.scrollTo(top + (start.clientY - clientY) / ROW_PX);
  });
}

function onKey(event: KeyboardEvent): void {
  const page = Math.max(1, Math.floor(heightRows.value) - 1);
  const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity };
  dispatchKey(event, {
    ...Object.fromEntries(
      Object.entries(steps).map(([key, by]) => [key, props.feed.step.bind(props.feed, by)]),
    ),
    Enter: () => {
      emit('enter');
    },
  });
}

/** From the keyboard too, so it is the selected row's menu and not the one under the pointer. */
function onMenu({ clientX, clientY }: MouseEvent): void {
  const row = props.feed.page.value?.rows.find(({ number }) => number === props.feed.selected.value);
  if (row) emit('menu', row, { x: clientX, y: clientY });
}

watch(heightRows, (height) => {
  // A hidden view measures nothing, and keeps its place for when it shows again.
  if (height > 0) props.feed.resize(height);
});
watchEffect(() => {
  const { value: page } = props.feed.page;
  extents.value = page ? widened(extents.value, page.rows, props.nameOf) : {};
});

defineExpose({ focus: () => grid.value?.focus() });
</script>

<template>
  <div
    ref="grid"
    class="list"
    role="grid"
    aria-label="Frames"
    tabindex="0"
    :aria-rowcount="feed.matching.value + 1"
    :aria-activedescendant="selectedId"
    :style="{ '--columns': template, '--row-height': `${ROW_PX}px` }"
    @keydown="onKey"
    @wheel.passive="onWheel"
    @contextmenu.prevent="onMenu"
  >
    <div class="head" role="row" aria-rowindex="1">
      <span
        v-for="column in columns"
        :key="column.id"
        role="columnheader"
        :class="{ numeric: column.numeric }"
        :title="column.tip"
        >{{ column.title }}</span
      >
      <span role="columnheader">Summary</span>
    </div>
    <div ref="body" class="body" @pointerdown="onTouch">
      <div role="rowgroup" :style="{ translate: `0 ${-offsetPx}px` }">
        <PacketLine
          v-for="(row, i) in rows"
          :id="`${id}-${row.number}`"
          :key="(first + i) % slots"
          :row="row"
          :columns="columns"
          :name-of="nameOf"
          :aria-rowindex="first + i + 2"
          :aria-selected="row.number === feed.selected.value"
          @pick="feed.pick(row.number)"
        />
      </div>
      <RowScrollbar
        v-if="feed.lastTop.value > 0"
        :top="feed.top.value"
        :last-top="feed.lastTop.value"
        :height-rows="heightRows"
        :height-px="size.height"
        @move="feed.scrollTo($event)"
      />
    </div>
  </div>
</template>

<style scoped>
.list {
  position: relative;
  display: flex;
  flex-direction: column;
  min-height: 0;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  cursor: default;
  user-select: none;
}

/* The rows are painted over the list's own outline. */
.list:focus-visible::after {
  position: absolute;
  inset: 0;
  outline: inherit;
  content: '';
  pointer-events: none;
}

.body {
  flex: 1;
  overflow: clip;
  contain: strict;
  touch-action: none;
}

.list :deep([role='row']) {
  display: grid;
  grid-template-columns: var(--columns);
  align-items: center;
  height: var(--row-height);
  padding: 0 10px 0 4px;
  white-space: nowrap;
}

.list :deep([role='row'] > span) {
  padding: 0 7px;
}

.list :deep([role='row'] > .numeric + :not(.numeric)) {
  padding-left: 11px;
}

.list :deep(.numeric) {
  text-align: right;
}

.list > .head {
  flex: none;
  height: 26px;
  border-bottom: 1px solid var(--line-strong);
  font-size: var(--text-small);
  font-weight: 600;
}
</style>
