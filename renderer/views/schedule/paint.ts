import { formatMs } from '../../../shared/units';
import { roundStep } from '../../components/round-step';
import { canvasText } from '../../style/canvas-text';
import { palette } from '../../style/palette';
import type { Block, PlacedCell, RowId, Timeline } from './timeline';

export const RULER_PX = 40;

/** The part of the timeline in sight, in CSS pixels. */
export interface Frame {
  width: number;
  height: number;
  scrollLeft: number;
  scrollTop: number;
  gutterPx: number;
  slotPx: number;
  rowPx: number;
}

interface Slots {
  slotframe: number;
  sharedSlots: number;
  /** Null where it is not known. */
  slotMs: number | null;
}

export interface Scene<C extends PlacedCell> {
  slots: Slots;
  timeline: Timeline<C>;
  colourOf: (cell: C) => string;
  /** What the cell is for: its flow, or where it was learnt. */
  titleOf: (cell: C) => string;
  /** The short names of its sender and its receiver. */
  endsOf: (cell: C) => [from: string, to: string];
  rowTitle: (id: RowId) => string;
  /** False for the cells that the selection leaves in the background. */
  isLit: (cell: C) => boolean;
  selected: C | null;
}

type Pen = CanvasRenderingContext2D;

const xOf = (frame: Frame, slot: number): number => frame.gutterPx + slot * frame.slotPx - frame.scrollLeft;
const yOf = (frame: Frame, row: number): number => RULER_PX + row * frame.rowPx - frame.scrollTop;

function slotsInSight(frame: Frame, { slotframe }: Slots, step: number): number[] {
  const slots: number[] = [];
  const first = Math.floor(frame.scrollLeft / frame.slotPx / step) * step;
  for (let slot = first; slot < slotframe && xOf(frame, slot) < frame.width; slot += step) {
    slots.push(slot);
  }
  return slots;
}

function rowsInSight<C extends PlacedCell>(
  frame: Frame,
  { rows }: Timeline<C>,
): { row: number; id: RowId; blocks: Block<C>[] }[] {
  const first = Math.floor(frame.scrollTop / frame.rowPx);
  return rows
    .slice(first, first + Math.ceil(frame.height / frame.rowPx) + 1)
    .map((row, i) => ({ ...row, row: first + i }));
}

/** Slots between the ruler's labels. */
function rulerStep({ slotPx }: Frame): number {
  return slotPx >= 44 ? 1 : roundStep(120 / slotPx);
}

function paintGrid<C extends PlacedCell>(pen: Pen, frame: Frame, { slots, timeline }: Scene<C>): void {
  const colours = palette.value;
  const [left, right] = [xOf(frame, 0), xOf(frame, slots.slotframe)];
  const bottom = Math.min(frame.height, yOf(frame, timeline.rows.length));
  const sharedPx = slots.sharedSlots * frame.slotPx;
  pen.fillStyle = colours.line;
  for (const slot of slotsInSight(frame, slots, frame.slotPx >= 10 ? 1 : rulerStep(frame))) {
    if (slot >= slots.sharedSlots) pen.fillRect(Math.round(xOf(frame, slot)), 0, 1, bottom);
  }
  pen.fillRect(Math.round(right), 0, 1, bottom);
  for (const { row } of rowsInSight(frame, timeline)) pen.fillRect(0, yOf(frame, row + 1), right, 1);
  pen.fillStyle = colours.sunken;
  pen.fillRect(left, 0, sharedPx, bottom);
  if (sharedPx < 16) return;
  pen.save();
  pen.translate(left + sharedPx / 2, (RULER_PX + bottom) / 2);
  pen.rotate(-Math.PI / 2);
  pen.fillStyle = colours.muted;
  pen.fillText(bottom > 200 ? 'Shared: beacons and control' : 'Shared', 0, 0);
  pen.restore();
}

function paintBlock<C extends PlacedCell>(pen: Pen, frame: Frame, scene: Scene<C>, block: Block<C>): void {
  const { cell, lane, lanes, listening } = block;
  const colours = palette.value;
  const gap = frame.slotPx >= 10 ? 1.5 : 0;
  const lanePx = (frame.rowPx - 3) / lanes;
  const [x, y] = [xOf(frame, cell.slot) + gap + 0.5, yOf(frame, block.row) + 2.5 + lane * lanePx];
  const [width, height] = [Math.max(1, frame.slotPx - (gap > 0 ? 2 * gap : 0.75)), Math.max(1, lanePx - 1)];
  const lit = scene.isLit(cell);

  pen.globalAlpha = lit ? 1 : 0.2;
  pen.fillStyle = pen.strokeStyle = scene.colourOf(cell);
  pen.beginPath();
  const inset = listening ? Math.min(0.75, width / 8) : 0;
  pen.roundRect(x + inset, y + inset, width - 2 * inset, height - 2 * inset, gap * 2);
  pen.lineWidth = 2 * inset;
  if (listening) pen.stroke();
  else pen.fill();

  pen.fillStyle = listening || !lit ? colours.ink : colours.onSeries;
  if (block.retry) {
    const corner = Math.min(8, width, height);
    pen.beginPath();
    pen.moveTo(x + width - corner, y);
    pen.lineTo(x + width, y);
    pen.lineTo(x + width, y + corner);
    pen.fill();
  }
  pen.globalAlpha = lit ? 1 : 0.6;
  if (width >= 16 && height >= 12) paintCaption(pen, scene, block, { x, y, width, height });
  pen.globalAlpha = 1;

  if (cell !== scene.selected) return;
  pen.strokeStyle = colours.ink;
  pen.lineWidth = 2;
  pen.strokeRect(x - 0.5, y - 0.5, width + 1, height + 1);
}

/** Writes the fullest wording that fits the block. */
function paintCaption<C extends PlacedCell>(
  pen: Pen,
  scene: Scene<C>,
  { cell, listening }: Block<C>,
  box: DOMRectInit,
): void {
  const { x = 0, y = 0, width = 0, height = 0 } = box;
  const [from, to] = scene.endsOf(cell);
  const title = scene.titleOf(cell);
  const wordings =
    scene.timeline.rowsBy === 'node'
      ? [[listening ? `← ${from}` : `→ ${to}`], [listening ? from : to]]
      : [
          [`${from} → ${to}`, title],
          [`${from}→${to}`, title],
          [`${from} → ${to}`],
          [`${from}→${to}`],
          [from, '↓', to],
          [from, `→ ${to}`],
        ];
  const lines = wordings.find(
    (wording) =>
      wording.length * 12 <= height && wording.every((line) => pen.measureText(line).width <= width - 3),
  );
  lines?.forEach((line, i) => {
    pen.fillText(canvasText(line), x + width / 2, y + height / 2 + 0.5 + (i - (lines.length - 1) / 2) * 13);
  });
}

function paintEdges<C extends PlacedCell>(pen: Pen, frame: Frame, scene: Scene<C>): void {
  const { slots, timeline } = scene;
  const colours = palette.value;
  pen.textAlign = 'left';
  pen.fillStyle = colours.surface;
  pen.fillRect(0, 0, frame.gutterPx, frame.height);
  pen.fillStyle = colours.ink;
  for (const { row, id } of rowsInSight(frame, timeline)) {
    let title = scene.rowTitle(id);
    while (pen.measureText(title).width > frame.gutterPx - 18) title = `${title.slice(0, -2)}…`;
    pen.fillText(canvasText(title), 12, yOf(frame, row + 0.5) + 1);
  }

  pen.fillStyle = colours.surface;
  pen.fillRect(0, 0, frame.width, RULER_PX);
  for (const slot of slotsInSight(frame, slots, rulerStep(frame))) {
    const x = Math.round(xOf(frame, slot));
    if (x < frame.gutterPx) continue;
    pen.fillStyle = colours.line;
    pen.fillRect(x, 7, 1, RULER_PX - 7);
    pen.fillStyle = colours.ink;
    pen.fillText(String(slot), x + 4, 14);
    pen.fillStyle = colours.muted;
    if (slots.slotMs !== null) pen.fillText(formatMs(slot * slots.slotMs), x + 4, 29);
  }
  pen.fillStyle = colours.muted;
  pen.fillText('Slot', 12, 14);
  if (slots.slotMs !== null) pen.fillText('Time', 12, 29);
  pen.fillStyle = colours.lineStrong;
  pen.fillRect(0, RULER_PX - 1, frame.width, 1);
}

/** Paints only what is in sight, so the cost does not grow with the slotframe or the network. */
export function paintTimeline<C extends PlacedCell>(pen: Pen, frame: Frame, scene: Scene<C>): void {
  pen.font = `11px ${palette.value.font}`;
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  paintGrid(pen, frame, scene);
  for (const { blocks } of rowsInSight(frame, scene.timeline)) {
    for (const block of blocks) {
      const x = xOf(frame, block.cell.slot);
      if (x + frame.slotPx > frame.gutterPx && x < frame.width) paintBlock(pen, frame, scene, block);
    }
  }
  paintEdges(pen, frame, scene);
}
