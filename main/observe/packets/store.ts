import { LIMITS } from '../../../shared/limits';
import type { PacketDetail, PacketPage, PacketRow } from '../../../shared/model/packets';
import type { CapturedFrame } from '../../wire/captured-frame';
import type { Decoded } from '../dissect/decoded';
import type { Dissector } from '../dissect/dissector';
import { Chunk } from './chunk';
import type { Test } from './columns';
import { parseFilter } from './filter-grammar';
import { detailOf, rowOf, secondsSince } from './row';

export type PacketLimits = Record<'keptFrames' | 'keptFrameBytes', number>;

/** A place in a chunk fits 16 bits. */
const MOST_CHUNK_FRAMES = 32_768;
/** So that dropping one chunk drops a small share of what is kept. */
const FEWEST_CHUNKS = 16;

/** The frames of one chunk that pass a filter, among the first `tested`. */
interface Matches {
  chunk: Chunk;
  places: Uint16Array;
  count: number;
  tested: number;
}

/** How many of `count` rising numbers are below `limit`. */
function countBelow(limit: number, count: number, numberAt: (index: number) => number | undefined): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numberAt(middle) ?? 0) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function total(matches: Matches[]): number {
  return matches.reduce((sum, { count }) => sum + count, 0);
}

function* framesPassing(test: Test, extents: { chunk: Chunk; count: number }[]): Generator<CapturedFrame> {
  for (const { chunk, count } of extents) {
    for (let at = 0; at < count; at++) if (test(chunk.columns, at)) yield chunk.frame(at);
  }
}

/** The newest frames of a source, for the Packets view. A frame is decoded again whenever it is shown. */
export class PacketStore {
  private readonly limits: PacketLimits;
  private readonly chunks: Chunk[] = [];
  private kept = 0;
  private keptBytes = 0;
  private dropped = 0;
  private startUs = 0;
  private latest: { filter: string; test: Test; matches: WeakMap<Chunk, Matches> } | null = null;

  constructor(
    private readonly dissector: Dissector,
    limits: Partial<PacketLimits> = {},
  ) {
    const { keptFrames, keptFrameBytes } = { ...LIMITS, ...limits };
    this.limits = { keptFrames, keptFrameBytes };
  }

  /** Copies the frame. Numbers must rise, and may have gaps. */
  add(frame: CapturedFrame, decoded: Decoded, repeat: boolean): void {
    if (this.kept + this.dropped === 0) this.startUs = frame.timeUs;
    const chunk = this.openChunk();
    const bytesBefore = chunk.usedBytes;
    chunk.add(frame, decoded, repeat, secondsSince(this.startUs, frame));
    this.kept++;
    this.keptBytes += chunk.usedBytes - bytesBefore;
    while (this.kept > this.limits.keptFrames || this.keptBytes > this.limits.keptFrameBytes) {
      this.dropOldest();
    }
  }

  /** A null start asks for the newest rows. Like every method that takes a filter, it throws at a bad one. */
  page(filter: string, start: number | null, count: number): PacketPage {
    const matches = this.matches(filter);
    const matching = total(matches);
    const first = start === null ? Math.max(0, matching - count) : Math.min(start, matching);
    const rows: PacketRow[] = [];
    let before = 0;
    for (const { chunk, places, count: inChunk } of matches) {
      const end = Math.min(inChunk, first + count - before);
      for (let i = Math.max(0, first - before); i < end; i++) rows.push(this.row(chunk, places[i] ?? 0));
      before += inChunk;
    }
    return { matching, kept: this.kept, dropped: this.dropped, start: first, rows };
  }

  /** The row of a frame, or of the nearest later one that matches. Past the end it is the last row. */
  place(filter: string, number: number): number {
    const matches = this.matches(filter);
    let earlier = 0;
    for (const { chunk, places, count } of matches) {
      earlier += countBelow(number, count, (i) => chunk.columns.number[places[i] ?? 0]);
    }
    return Math.max(0, Math.min(earlier, total(matches) - 1));
  }

  detail(number: number): PacketDetail | null {
    const chunk = this.chunks.find(({ lastNumber }) => lastNumber >= number);
    if (!chunk) return null;
    const at = countBelow(number, chunk.count, (i) => chunk.columns.number[i]);
    if (chunk.columns.number[at] !== number) return null;
    return detailOf(
      this.dissector,
      chunk.frame(at),
      chunk.recollection(at),
      chunk.isRepeat(at),
      this.startUs,
    );
  }

  /** The frames that match now. Adding more while they are read changes nothing. */
  frames(filter: string): Iterable<CapturedFrame> {
    return framesPassing(
      parseFilter(filter),
      this.chunks.map((chunk) => ({ chunk, count: chunk.count })),
    );
  }

  private openChunk(): Chunk {
    const last = this.chunks.at(-1);
    const { keptFrames, keptFrameBytes } = this.limits;
    if (last && last.count < last.capacity && last.usedBytes < keptFrameBytes / FEWEST_CHUNKS) return last;
    last?.seal();
    const capacity = Math.min(MOST_CHUNK_FRAMES, Math.ceil(keptFrames / FEWEST_CHUNKS));
    const chunk = new Chunk(capacity, last?.usedBytes ?? 0);
    this.chunks.push(chunk);
    return chunk;
  }

  private dropOldest(): void {
    const { count = 0, usedBytes = 0 } = this.chunks.shift() ?? {};
    this.kept -= count;
    this.dropped += count;
    this.keptBytes -= usedBytes;
  }

  /** The latest filter is remembered, so that only frames that came since the last call are tested. */
  private matches(filter: string): Matches[] {
    if (this.latest?.filter !== filter) {
      this.latest = { filter, test: parseFilter(filter), matches: new WeakMap() };
    }
    const { test, matches } = this.latest;
    return this.chunks.map((chunk) => {
      const known = matches.get(chunk) ?? {
        chunk,
        places: new Uint16Array(chunk.capacity),
        count: 0,
        tested: 0,
      };
      for (let at = known.tested; at < chunk.count; at++) {
        if (test(chunk.columns, at)) known.places[known.count++] = at;
      }
      known.tested = chunk.count;
      matches.set(chunk, known);
      return known;
    });
  }

  private row(chunk: Chunk, at: number): PacketRow {
    const frame = chunk.frame(at);
    return rowOf(
      frame,
      this.dissector.explain(frame, chunk.recollection(at)),
      chunk.isRepeat(at),
      this.startUs,
    );
  }
}
