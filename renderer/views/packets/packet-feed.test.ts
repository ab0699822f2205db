import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PacketFeed } from './packet-feed';

const HEIGHT = 20;
const settled = () => new Promise((resolve) => setImmediate(resolve));

/** Frames `first` to `last`. A filter is a number, and matches the frames that it divides. */
function sourceOf(last: number, delay = <T>(answer: Promise<T>) => answer) {
  const source = { first: 1, last, calls: 0 };
  const span = (filter: string) => {
    const by = Number(filter || 1);
    if (!by) throw new Error('bad filter');
    const skipped = Math.floor((source.first - 1) / by);
    return { by, skipped, matching: Math.floor(source.last / by) - skipped };
  };
  const answer = <T>(work: () => T) => (source.calls++, delay(Promise.resolve().then(work)));
  const feed = new PacketFeed({
    page: (filter, wanted, count) =>
      answer(() => {
        const { by, skipped, matching } = span(filter);
        const start = wanted === null ? Math.max(0, matching - count) : Math.min(wanted, matching);
        const length = Math.min(count, matching - start);
        const rows = Array.from({ length }, (_, i) => ({ number: (skipped + start + i + 1) * by }));
        return { matching, start, rows, kept: source.last - source.first + 1, dropped: source.first - 1 };
      }),
    place: (filter, number) =>
      answer(() => {
        const { by, skipped, matching } = span(filter);
        return Math.max(0, Math.min(matching - 1, Math.ceil(number / by) - 1 - skipped));
      }),
    detail: (number) => answer(() => (number < source.first ? null : { row: { number } })),
  });
  feed.resize(HEIGHT);
  feed.setActive(true);
  const inView = () => {
    const { start, rows } = feed.page.value!;
    const first = Math.floor(feed.shownTop.value) - start;
    return rows.slice(first, first + HEIGHT).map(({ number }) => number);
  };
  const after = async (act: () => unknown) => {
    await act();
    await settled();
    return inView();
  };
  return { source, feed, inView, after };
}

describe('the packet feed', () => {
  it('moves the selection exactly, however fast the keys come', async () => {
    const { feed, after } = sourceOf(2_000_000);
    await settled();
    expect(feed.detail.value?.row.number).toBe(1);
    await after(() => Array.from({ length: 100 }, () => feed.step(19)));
    expect(feed.detail.value?.row.number).toBe(1901);
    await after(() => feed.scrollTo(1_000_000));
    expect((await after(() => [feed.step(1), feed.step(1)]))[0]).toBe(1903);
    expect((await after(() => [feed.step(Infinity), feed.step(-1)])).at(-1)).toBe(2_000_000);
    expect(feed.selected.value).toBe(1_999_999);
    await after(() => feed.step(Infinity));
    await after(() => [feed.step(-Infinity), feed.step(19), feed.step(1), feed.step(-19)]);
    expect(feed.selected.value).toBe(2);
  });

  it('follows while at the end, and holds its frames once scrolled away, even as old ones are dropped', async () => {
    const { source, feed, after } = sourceOf(5000);
    const grow = (first: number, last: number) =>
      after(() => [Object.assign(source, { first, last }), feed.refresh()]);
    await after(() => feed.reset(true));
    expect((await grow(1, 6000)).at(-1)).toBe(6000);
    const held = await after(() => feed.scrollTo(feed.top.value - 500));
    expect(await grow(1, 7000)).toEqual(held);
    expect(await grow(3001, 9000)).toEqual(held);
    expect((await grow(8001, 14_000))[0]).toBe(8001);
    await after(() => feed.scrollTo(Infinity));
    expect((await grow(9001, 15_000)).at(-1)).toBe(15_000);
  });

  it('keeps its rows at a bad filter, and selects the nearest match of a good one', async () => {
    const { feed, inView, after } = sourceOf(5000);
    expect(await after(() => feed.seek('7', 1000))).toContain(1001);
    expect(await feed.seek('x', 1)).toMatchObject({ status: 'failed' });
    expect([feed.filter.value, feed.selected.value, inView()[10]]).toEqual(['7', 1001, 1001]);
    expect(await after(() => feed.seek('9999', feed.anchor))).toEqual([]);
    expect(await after(() => feed.seek('', feed.anchor))).toContain(1001);
  });

  it('asks for nothing while hidden, nor for rows that it has', async () => {
    const { source, feed, after } = sourceOf(5000);
    await settled();
    source.calls = 0;
    await after(() => feed.scrollTo(5));
    await after(() => [feed.setActive(false), feed.refresh()]);
    expect(source.calls).toBe(0);
  });

  it('is never blank or mixed, and ends up where it was sent, whenever the answers come', async () => {
    const act = fc.oneof(
      fc.nat(6000).map(
        (top) =>
          ({ feed }) =>
            feed.scrollTo(top),
      ),
      fc.constantFrom(1, -1, 19, -19, Infinity, -Infinity).map(
        (rows) =>
          ({ feed }) =>
            feed.step(rows),
      ),
      fc.tuple(fc.constantFrom('', '2', '3', 'x'), fc.option(fc.integer({ min: 1, max: 6000 }))).map(
        ([filter, frame]) =>
          ({ feed }) =>
            void feed.seek(filter, frame),
      ),
      fc.tuple(fc.nat(300), fc.boolean()).map(([count, drops]) => ({ source, feed }) => {
        source.last += count;
        if (drops) source.first += count;
        feed.refresh();
      }),
      fc.boolean().map(
        (following) =>
          ({ feed }) =>
            feed.reset(following),
      ),
    );
    const acts = fc.array(fc.tuple(act, fc.nat(3)), { maxLength: 25, size: 'max' });
    await fc.assert(
      fc.asyncProperty(acts, async (steps) => {
        const waiting: (() => void)[] = [];
        const world = sourceOf(5000, (answer) => {
          answer.catch(() => null);
          return new Promise<void>((resolve) => waiting.push(resolve)).then(() => answer);
        });
        const { source, feed, inView } = world;
        const deliver = async (most: number) => {
          await settled();
          for (let given = 0; given < most && waiting.length > 0; given++) {
            expect(waiting).toHaveLength(1);
            waiting.pop()!();
            await settled();
            if (!feed.page.value) continue;
            expect(inView()).toHaveLength(HEIGHT);
            expect(inView().filter((number) => number % Number(feed.filter.value || 1))).toEqual([]);
          }
        };
        for (const [perform, answers] of steps) {
          perform(world);
          await deliver(answers);
        }
        await deliver(30);
        expect(waiting).toEqual([]);
        expect(feed.shownTop.value).toBe(feed.top.value);
        expect(feed.page.value).toMatchObject({
          dropped: source.first - 1,
          kept: source.last - source.first + 1,
        });
        const selected = feed.selected.value;
        if (selected === null || selected >= source.first) {
          expect(feed.detail.value?.row.number ?? null).toBe(selected);
        }
      }),
      { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) },
    );
  });
});
