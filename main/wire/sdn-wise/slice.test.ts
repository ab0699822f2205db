import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { controllerPacket, emitPacket, parsePacket } from './packet';
import { joinSlice, labelOf, layoutOf, sliceFits, splitSlice } from './slice';

function slice(attemptsByHop, repetitions) {
  let slot = 0;
  return {
    label: 0x4007,
    path: [100, ...attemptsByHop.map((_, hop) => hop)],
    slotframe: 251,
    repetitions: Array.from({ length: repetitions }, () =>
      attemptsByHop.map((attempts) =>
        Array.from({ length: attempts }, () => ({ channel: slot % 16, slot: slot++ % 251 })),
      ),
    ),
  };
}

describe('a slice on the wire', () => {
  it('holds ten repetitions of four hops in one packet with one rule, and splits at eleven', () => {
    expect(splitSlice(slice([1, 1, 1, 1], 10), true).map((part) => part.windows.length)).toEqual([1]);
    expect(splitSlice(slice([1, 1, 1, 1], 11), true).map(layoutOf)).toEqual([
      { attempts: 1, part: 0, parts: 2 },
      { attempts: 1, part: 1, parts: 2 },
    ]);
  });

  it('lists an uplink from the destination outwards', () => {
    const [packet] = splitSlice(slice([1, 1], 1), true);
    expect(packet.path).toEqual([1, 0, 100]);
    expect(packet.cells.map(([cell]) => cell.slot)).toEqual([1, 0]);
  });

  it('reaches 23 hops with one column and 22 with more', () => {
    expect([sliceFits(23, 1), sliceFits(24, 1), sliceFits(22, 9), sliceFits(23, 2)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(splitSlice(slice(Array(23).fill(1), 1), true)).toHaveLength(1);
    expect(() => splitSlice(slice(Array(23).fill(1), 2), true)).toThrow('23 hops');
  });

  it('comes back whole from packets of at most 116 bytes', () => {
    const hops = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 22, size: 'max' });
    fc.assert(
      fc.property(hops, fc.integer({ min: 1, max: 30 }), fc.boolean(), (attempts, repetitions, uplink) => {
        const original = slice(attempts, repetitions);
        const parts = splitSlice(original, uplink).map((body) => {
          const bytes = emitPacket(controllerPacket(1, 1, 1, body), 'firmware');
          expect(bytes.length).toBeLessThanOrEqual(116);
          return parsePacket(bytes, { headerOrder: 'firmware', tsch: true }).value.body;
        });
        expect({ label: labelOf(parts[0]), ...joinSlice(parts) }).toEqual(original);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});
