import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../shared/input-error';
import { NO_DECODING_HINTS } from '../../../shared/model/sniffer';
import { describeWithReference, reference } from '../../../tests/support/needs';
import { openCapture } from '../../formats/capture/read';
import { toHex } from '../../wire/bytes';
import type { CapturedFrame } from '../../wire/captured-frame';
import { Dissector } from '../dissect/dissector';
import { rowOf } from './row';
import { PacketStore, type PacketLimits } from './store';

const RUNS = { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) };
const START_US = 1_700_000_000_000_000;
const UNMEASURED = {
  fcs: 'good',
  truncated: false,
  channel: null,
  rssi: null,
  lqi: null,
  asn: null,
  sniffer: 0,
};
const ack = (number: number) => ({
  ...UNMEASURED,
  number,
  timeUs: START_US + number,
  bytes: Uint8Array.of(2, 0, 7),
});

function storeOf(limits?: Partial<PacketLimits>) {
  const dissector = new Dissector(NO_DECODING_HINTS);
  const store = new PacketStore(dissector, limits);
  const add = (frame: CapturedFrame, repeat = false) => {
    const decoded = dissector.dissect(frame);
    store.add(frame, decoded, repeat);
    return decoded;
  };
  return { store, add };
}

const anyFrames = fc
  .array(
    fc.record({
      timeUs: fc.nat().map((us) => START_US + us),
      bytes: fc.uint8Array({ maxLength: 40 }),
      fcs: fc.constantFrom('good', 'bad', 'unchecked'),
      truncated: fc.boolean(),
      channel: fc.option(fc.nat(1000), { freq: 2 }),
      rssi: fc.option(fc.integer({ min: -1200, max: 0 }).map((tenths) => tenths / 10)),
      lqi: fc.option(fc.nat(255)),
      asn: fc.option(fc.integer({ min: 0, max: 2 ** 40 - 1 })),
      sniffer: fc.nat(3),
    }),
    { maxLength: 150, size: 'max' },
  )
  .map((frames) => frames.map((frame, i) => ({ ...frame, number: 1 + i + 3 * (i >> 2) })));
const anyLimits = fc.record({
  keptFrames: fc.integer({ min: 1, max: 200 }),
  keptFrameBytes: fc.integer({ min: 100, max: 4000 }),
});
const bytesOf = (frames: CapturedFrame[]) => frames.reduce((sum, { bytes }) => sum + bytes.length, 0);

describe('the packet store', () => {
  it('gives back the newest frames exactly, and nearly as many as its limits allow', () => {
    fc.assert(
      fc.property(anyFrames, anyLimits, (frames, limits) => {
        const { store, add } = storeOf(limits);
        for (const frame of frames) add(frame);
        const { kept, dropped } = store.page('', 0, 0);
        const newest = frames.slice(dropped);
        expect([...store.frames('')]).toEqual(newest);
        expect(kept).toBe(newest.length);
        expect(kept).toBeLessThanOrEqual(limits.keptFrames);
        expect(bytesOf(newest)).toBeLessThanOrEqual(limits.keptFrameBytes);
        const fullness = Math.max(kept / limits.keptFrames, (bytesOf(newest) + 40) / limits.keptFrameBytes);
        if (dropped > 0) expect(fullness).toBeGreaterThan(0.85);
      }),
      RUNS,
    );
  });

  it('pages and finds frames as a plain list would, while frames come and go', () => {
    const question = fc.tuple(fc.option(fc.nat(80)), fc.nat(30), fc.integer({ min: 1, max: 280 }));
    fc.assert(
      fc.property(anyFrames, anyLimits, question, (frames, limits, [start, count, number]) => {
        const { store, add } = storeOf(limits);
        for (const [i, frame] of frames.entries()) {
          add(frame, frame.sniffer > 1);
          if (i % 13 !== 0) continue;
          const page = store.page('-repeat', start, count);
          const kept = frames.slice(page.dropped, i + 1);
          const numbers = kept.filter(({ sniffer }) => sniffer <= 1).map((match) => match.number);
          const first =
            start === null ? Math.max(0, numbers.length - count) : Math.min(start, numbers.length);
          expect(page).toMatchObject({ matching: numbers.length, start: first });
          expect(page.rows.map((row) => row.number)).toEqual(numbers.slice(first, first + count));
          const later = numbers.findIndex((match) => match >= number);
          expect(store.place('-repeat', number)).toBe(later < 0 ? Math.max(0, numbers.length - 1) : later);
          const wanted = kept.find((match) => match.number === number);
          expect(store.detail(number)?.buffers[0]?.hex).toBe(wanted && toHex(wanted.bytes));
        }
      }),
      RUNS,
    );
  });

  it('copies bytes, and counts time from the first frame even when that is gone', () => {
    const { store, add } = storeOf({ keptFrames: 70_000 });
    const reused = ack(1).bytes;
    for (let number = 1; number <= 80_000; number++) add({ ...ack(number), bytes: reused.fill(number, 2) });
    expect(store.detail(1)).toBeNull();
    expect(store.detail(0x1_0203)).toMatchObject({
      row: { kind: 'ack', timeS: 0.06605 },
      buffers: [{ hex: '020003' }],
    });
  });

  it('refuses a bad filter before any frame is read, and reads the frames that it had then', () => {
    const { store, add } = storeOf({ keptFrames: 32 });
    for (let number = 1; number <= 5; number++) add(ack(number));
    expect(() => store.frames('akc')).toThrow(InputError);
    const frames = store.frames('ack');
    for (let number = 6; number <= 100; number++) add(ack(number));
    expect([...frames]).toEqual([1, 2, 3, 4, 5].map(ack));
  });

  it('tells what the sniffer measured', () => {
    const { store, add } = storeOf();
    add({ ...ack(42), channel: 15, rssi: -71, asn: 9000 }, true);
    add({ ...ack(43), timeUs: 2 ** 64 });
    const told = (number: number) =>
      Object.fromEntries(store.detail(number)!.fields[0]!.children.map(({ name, value }) => [name, value]));
    expect(told(42)).toMatchObject({
      Time: '2023-11-14 22:13:20.000042 UTC',
      Signal: '-71 dBm',
      Channel: '15',
    });
    expect(told(43).Time).toBe('not valid');
  });
});

describeWithReference('the frames of every sample capture', () => {
  it('read the same when decoded again out of order', async () => {
    for (const name of readdirSync(reference('samples/captures'))) {
      const { store, add } = storeOf();
      const rows = [];
      let startUs: number | undefined;
      for await (const batch of openCapture(reference(`samples/captures/${name}`))) {
        for (const frame of batch) rows.push(rowOf(frame, add(frame), false, (startUs ??= frame.timeUs)));
      }
      const count = Math.min(rows.length, 600);
      expect(store.page('', null, count).rows, name).toEqual(rows.slice(-count));
      expect(store.page('', 0, count).rows, name).toEqual(rows.slice(0, count));
    }
  });
});
