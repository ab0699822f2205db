<script setup lang="ts" generic="C extends PlacedCell">
import {
  computed,
  nextTick,
  onActivated,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
  watchPostEffect,
} from 'vue';
import { useElementSize } from '../../components/element-size';
import { ARROWS, dispatchKey } from '../../components/keys';
import { paintTimeline, RULER_PX, type Frame, type Scene } from './paint';
import { blockAt, neighbour, type Block, type PlacedCell } from './timeline';

const props = defineProps<{
  scene: Scene<C>;
  /** The cell's sender and receiver, in full. */
  hopOf: (cell: C) => string;
  /** Whatever is selected in the window. Its first cell is brought into sight when it changes. */
  selection: object | null;
  playheadSlot?: number;
}>();
const emit = defineEmits<{ choose: [cell: C | null] }>();

const GUTTER_PX = { channel: 84, node: 112 };
const ROW_PX = { least: 24, most: { channel: 96, node: 36 } };
const WIDEST_SLOT_PX = 150;
const END_MARGIN_PX = 12;

const scroller = useTemplateRef<HTMLElement>('scroller');
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const size = useElementSize(scroller);
const scroll = shallowRef({ scrollLeft: 0, scrollTop: 0 });
const magnification = ref(1);
const hovered = shallowRef<{ block: Block<C>; x: number; y: number } | null>(null);
/** A cell has two blocks in the node rows; the keyboard goes on from the one that was chosen. */
let cursor: Block<C> | undefined;

const timeline = computed(() => props.scene.timeline);
const fittedSlotPx = computed(() =>
  Math.min(
    WIDEST_SLOT_PX,
    Math.max(1, size.value.width - GUTTER_PX[timeline.value.rowsBy] - END_MARGIN_PX) /
      props.scene.slots.slotframe,
  ),
);
const frame = computed((): Frame => {
  const fittedRowPx = Math.floor((size.value.height - RULER_PX - 1) / timeline.value.rows.length);
  return {
    ...size.value,
    ...scroll.value,
    gutterPx: GUTTER_PX[timeline.value.rowsBy],
    slotPx: fittedSlotPx.value * magnification.value,
    rowPx: Math.max(ROW_PX.least, Math.min(ROW_PX.most[timeline.value.rowsBy], fittedRowPx)),
  };
});
const extent = computed(() => ({
  width: `${Math.floor(frame.value.gutterPx + props.scene.slots.slotframe * frame.value.slotPx + END_MARGIN_PX)}px`,
  height: `${RULER_PX + timeline.value.rows.length * frame.value.rowPx + 1}px`,
}));
const playhead = computed(() => {
  if (props.playheadSlot === undefined) return null;
  const { gutterPx, slotPx, scrollLeft } = frame.value;
  const x = props.playheadSlot * slotPx - scrollLeft;
  return x < 0
    ? null
    : { left: `${gutterPx + x}px`, width: `${Math.max(2, slotPx)}px`, height: extent.value.height };
});

function describe(cell: C): [hop: string, place: string] {
  return [props.hopOf(cell), `slot ${cell.slot}, channel offset ${cell.channel}`];
}

function readScroll(): void {
  scroll.value = { scrollLeft: scroller.value?.scrollLeft ?? 0, scrollTop: scroller.value?.scrollTop ?? 0 };
  hovered.value = null;
}

function blockUnder({ offsetX, offsetY }: MouseEvent): Block<C> | undefined {
  const { gutterPx, slotPx, rowPx, scrollLeft, scrollTop } = frame.value;
  if (offsetX < gutterPx || offsetY < RULER_PX) return undefined;
  return blockAt(
    timeline.value,
    (offsetX - gutterPx + scrollLeft) / slotPx,
    (offsetY - RULER_PX + scrollTop) / rowPx,
  );
}

function hover(event: MouseEvent): void {
  const block = blockUnder(event);
  const x = Math.min(event.offsetX + 12, size.value.width - 240);
  hovered.value = block
    ? { block, x, y: event.offsetY + (event.offsetY > size.value.height - 90 ? -76 : 16) }
    : null;
}

function choose(block: Block<C> | undefined): void {
  cursor = block;
  emit('choose', block?.cell ?? null);
}

function currentBlock(): Block<C> | undefined {
  const blocks = timeline.value.rows.flatMap((row) => row.blocks);
  const { selected, isLit } = props.scene;
  if (cursor?.cell === selected && blocks.includes(cursor)) return cursor;
  return blocks.find(({ cell }) => (selected ? cell === selected : isLit(cell)));
}

function step(across: number, down: number): void {
  const from = currentBlock();
  choose(from && props.scene.selected ? neighbour(timeline.value, from, across, down) : from);
}

function onKey(event: KeyboardEvent): void {
  const handlers = Object.entries(ARROWS).map(
    ([key, [across, down]]) => [key, step.bind(null, across, down)] as const,
  );
  dispatchKey(event, Object.fromEntries(handlers));
}

function reveal(): void {
  const block = props.selection && currentBlock();
  if (!block) return;
  const { width, height, gutterPx, slotPx, rowPx, scrollLeft, scrollTop } = frame.value;
  const [x, y] = [block.cell.slot * slotPx, block.row * rowPx];
  scroller.value?.scrollTo(
    Math.min(x, Math.max(scrollLeft, x + slotPx + gutterPx - width)),
    Math.min(y, Math.max(scrollTop, y + rowPx + RULER_PX - height)),
  );
}

/** Keeps the slot at `aboutX` in its place. */
async function zoom(factor: number, aboutX = frame.value.gutterPx): Promise<void> {
  const { gutterPx, slotPx, scrollLeft } = frame.value;
  const slot = (aboutX - gutterPx + scrollLeft) / slotPx;
  magnification.value = Math.max(
    1,
    Math.min(WIDEST_SLOT_PX / fittedSlotPx.value, magnification.value * factor),
  );
  await nextTick();
  scroller.value?.scrollTo({ left: slot * frame.value.slotPx + gutterPx - aboutX });
  readScroll();
}

watch(() => props.selection, reveal);
onActivated(readScroll);
watchPostEffect(() => {
  const pen = canvas.value?.getContext('2d');
  if (!pen || size.value.width === 0) return;
  pen.canvas.width = size.value.width * devicePixelRatio;
  pen.canvas.height = size.value.height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  paintTimeline(pen, frame.value, props.scene);
});

defineExpose({ zoom });
</script>

<template>
  <div
    ref="scroller"
    class="scroller"
    role="application"
    aria-label="Slotframe timeline"
    aria-description="Arrow keys go from cell to cell."
    tabindex="0"
    @scroll="readScroll"
    @keydown="onKey"
  >
    <div class="extent" :style="extent">
      <div class="anchor">
        <div class="window" :style="{ width: `${size.width}px`, height: `${size.height}px` }">
          <canvas
            ref="canvas"
            :class="{ pointing: hovered }"
            @mousemove="hover"
            @mouseleave="hovered = null"
            @click="choose(blockUnder($event))"
            @wheel.ctrl.prevent="zoom(2 ** (-$event.deltaY / 200), $event.offsetX)"
          />
          <div v-if="playhead" class="playhead" :style="playhead" />
          <div v-if="hovered" class="tip floating" :style="{ left: `${hovered.x}px`, top: `${hovered.y}px` }">
            <strong class="clipped"
              >{{ scene.titleOf(hovered.block.cell) }}{{ hovered.block.retry ? ' (retry)' : '' }}</strong
            >
            <span v-for="line in describe(hovered.block.cell)" :key="line" class="clipped muted">{{
              line
            }}</span>
          </div>
        </div>
        <p class="spoken-only" aria-live="polite">
          {{ scene.selected && [scene.titleOf(scene.selected), ...describe(scene.selected)].join(', ') }}
        </p>
      </div>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  min-height: 0;
  overflow: auto;
}

.extent {
  min-width: 100%;
  min-height: 100%;
  overflow: clip;
}

/* The canvas stays put, and repaints as the empty box around it scrolls. */
.anchor {
  position: sticky;
  top: 0;
  left: 0;
  width: 0;
  height: 0;
}

.window {
  position: absolute;
  overflow: hidden;
}

/* The canvas would cover the usual focus ring. */
.scroller:focus-visible {
  outline: 0;
}

.scroller:focus-visible .window::after {
  position: absolute;
  inset: 0;
  border: 1px solid var(--accent);
  content: '';
  pointer-events: none;
}

canvas {
  display: block;
  width: 100%;
  height: 100%;
}

.pointing {
  cursor: pointer;
}

.playhead,
.tip {
  position: absolute;
  pointer-events: none;
}

.playhead {
  top: 0;
  border-left: 2px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 14%, transparent);
}

.tip {
  display: grid;
  max-width: 230px;
  padding: 5px 9px;
  font-size: 12px;
}
</style>
