import { expect, it } from 'vitest';
import type { Plan } from '../../../shared/model/plan';
import { blockAt, isRetry, neighbour, slotAt, timelineOf } from './timeline';

const cells = [
  { slot: 2, channel: 0, from: 3, to: 2, flow: 'a', repetition: 0 },
  { slot: 3, channel: 0, from: 3, to: 2, flow: 'a', repetition: 0 },
  { slot: 5, channel: 2, from: 2, to: 1, flow: 'a', repetition: 0 },
  { slot: 2, channel: 0, from: 7, to: 1, flow: 'b', repetition: 0 },
  { slot: 6, channel: 0, from: 7, to: 1, flow: 'b', repetition: 1 },
];
const plan = { cells, channels: 3, slotframe: 7, slotMs: 10 } as Plan;
const byChannel = timelineOf(plan, 'channel', [], isRetry);

it('marks a repeated hop as a retry, but not the next repetition', () => {
  const retries = byChannel.rows.flatMap(({ blocks }) => blocks.filter(({ retry }) => retry));
  expect(retries.map(({ cell }) => cell)).toEqual([cells[1]]);
});

it('gives each cell of a reused slot and channel its own part of the row', () => {
  expect(blockAt(byChannel, 2.5, 0.25)?.cell).toBe(cells[0]);
  expect(blockAt(byChannel, 2.5, 0.75)?.cell).toBe(cells[3]);
  expect(blockAt(byChannel, 4.5, 0.5)).toBeUndefined();
});

it('shows a cell at both its nodes, and leaves idle nodes out', () => {
  const { rows } = timelineOf(plan, 'node', [1, 2, 3, 4]);
  expect(rows.map(({ id }) => id)).toEqual([1, 2, 3, 7]);
  expect(rows[1]!.blocks.map(({ listening }) => listening)).toEqual([true, true, false]);
});

it('gives a far channel offset a row without those between, and a cell for all nodes one block', () => {
  const heard = { cells: [{ slot: 0, channel: 57_005, from: null, to: null }], channels: 1 };
  expect(timelineOf(heard, 'channel', []).rows.map(({ id }) => id)).toEqual([0, 57_005]);
  expect(timelineOf(heard, 'node', []).rows).toMatchObject([{ id: null, blocks: [{ listening: false }] }]);
});

it('steps over empty rows, and stops at the edges', () => {
  const first = byChannel.rows[0]!.blocks[0]!;
  expect(neighbour(byChannel, first, 0, 1).cell).toBe(cells[2]);
  expect(neighbour(byChannel, first, 1, 0).cell).toBe(cells[3]);
  expect(neighbour(byChannel, first, -1, 0)).toBe(first);
});

it('puts the playhead in the slot of the time, whatever the rounding of seconds', () => {
  expect([0, 0.069, 0.07, 2.01].map((timeS) => slotAt(timeS, plan))).toEqual([0, 6, 0, 201 % 7]);
});
