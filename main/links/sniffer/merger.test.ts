import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { HeardFrame } from './driver';
import { Merger } from './merger';

/** A data frame that asks for an acknowledgement. */
function heard(sequence: number, atMs: number, more: Partial<HeardFrame> = {}): HeardFrame {
  const bytes = Uint8Array.of(0x61, 0x88, sequence & 0xff, sequence >> 8);
  const timeUs = atMs * 1000;
  return {
    bytes,
    fcs: 'good',
    rssi: null,
    lqi: null,
    channel: 26,
    timeUs,
    arrivedUs: timeUs,
    stamped: false,
    radio: 0,
    ...more,
  };
}

describe('merging sniffers', () => {
  it("leaves out the second sniffer's copy, but no repeat that one sniffer heard", () => {
    const merger = new Merger();
    const verdicts = [0, 0, 1, 1, 1, 0].map((sniffer, i) => merger.admit(sniffer, heard(1, i)));
    expect(verdicts).toEqual([true, true, false, false, true, false]);
    expect(merger.duplicates).toBe(3);
  });

  it('keeps the same bytes on another channel, or much later', () => {
    const merger = new Merger();
    merger.admit(0, heard(1, 0));
    expect(merger.admit(1, heard(1, 1, { channel: 15 }))).toBe(true);
    expect(merger.admit(2, heard(1, 2, { channel: null }))).toBe(false);
    expect(merger.admit(3, heard(1, 400))).toBe(true);
  });

  it('tells apart the radios behind one ZEP port', () => {
    const merger = new Merger();
    expect([1, 2, 1].map((radio) => merger.admit(0, heard(1, 0, { radio })))).toEqual([true, false, true]);
  });

  it('keeps a retry that only the other sniffer heard, once it knows how they lie in time', () => {
    const merger = new Merger();
    for (let i = 0; i < 10; i++) {
      for (const sniffer of [0, 1]) merger.admit(sniffer, heard(i, i * 1000 + sniffer * 10));
    }
    merger.admit(0, heard(50, 20_000));
    expect(merger.admit(1, heard(50, 20_110))).toBe(true);
  });

  it("finds its way again after a sniffer's clock has moved", () => {
    const merger = new Merger();
    const kept = Array.from({ length: 40 }, (_, i) => {
      merger.admit(0, heard(i, i * 1000, { stamped: true }));
      return merger.admit(1, heard(i, i * 1000, { stamped: true, timeUs: i * 1e6 + (i < 20 ? 0 : 30_000) }));
    });
    expect(kept.filter(Boolean)).toHaveLength(3);
  });

  it('delivers each transmission once from sniffers with clocks, whichever of them missed it', () => {
    const ears = fc.constantFrom([0], [1], [0, 1]);
    const packet = fc.record({ tries: fc.array(ears, { minLength: 1, maxLength: 4 }), delayMs: fc.nat(40) });
    fc.assert(
      fc.property(
        fc.array(packet, { maxLength: 30 }),
        fc.integer({ min: -5e6, max: 5e6 }),
        (random, skewUs) => {
          // The first packets are heard by both; later, each misses what it will, but not three in a row.
          const both = { tries: [[0, 1]], delayMs: 5 };
          const packets = [...Array<typeof both>(8).fill(both), ...random.flatMap((one) => [one, both])];
          const reports = packets.flatMap(({ tries, delayMs }, i) =>
            tries.flatMap((sniffers, attempt) =>
              sniffers.map((sniffer) => {
                const atMs = i * 300 + attempt * 4;
                const timeUs = atMs * 1000 + sniffer * (skewUs + (i % 5) * 10);
                return { sniffer, frame: heard(i, atMs + sniffer * delayMs, { timeUs, stamped: true }) };
              }),
            ),
          );
          const merger = new Merger();
          const kept = reports
            .sort((a, b) => a.frame.arrivedUs - b.frame.arrivedUs)
            .filter(({ sniffer, frame }) => merger.admit(sniffer, frame));
          expect(kept).toHaveLength(packets.flatMap(({ tries }) => tries).length);
        },
      ),
      { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) },
    );
  });
});
