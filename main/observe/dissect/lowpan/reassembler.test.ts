import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { MAX_HELD_BYTES, Reassembler } from './reassembler';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function usedBytes() {
  // Buffers that one collection finds dead are counted until the next.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const piece = (offsetBytes, bytes, datagramBytes = 2000) => ({
  offsetBytes,
  bytes,
  spanBytes: bytes.length,
  datagramBytes,
});
const keyOf = (i) => ['00:12:74:01:00:01:01:01', '00:12:74:02:00:02:02:02', '', i, 2000].join();

it.each([
  ['tiny unfinished datagrams', (i) => [keyOf(i), piece(8, new Uint8Array(1))]],
  ['large unfinished datagrams', (i) => [keyOf(i), piece(0, new Uint8Array(1000))]],
  ['views of large buffers', (i) => [keyOf(i), piece(8, new Uint8Array(10_000).subarray(0, 80))]],
  ['finished datagrams', (i) => [keyOf(i), piece(0, new Uint8Array(100), 100)]],
  ['ever more pieces of the same datagrams', (i) => [keyOf(i % 100), piece(1 + i, new Uint8Array(1))]],
])('holds a bounded amount of memory in a flood of %s', (_, fragment) => {
  const before = usedBytes();
  const reassembler = new Reassembler();
  let most = 0;
  for (let i = 0; i < 40_000; i++) {
    reassembler.add(...fragment(i), 0);
    most = Math.max(most, reassembler.heldBytes);
  }
  expect(most).toBeLessThanOrEqual(MAX_HELD_BYTES);
  expect(usedBytes() - before).toBeLessThan(1.25 * MAX_HELD_BYTES);

  reassembler.add('honest', piece(0, Uint8Array.of(1), 2), 0);
  expect(reassembler.add('honest', piece(1, Uint8Array.of(2), 2), 0)).toEqual(Uint8Array.of(1, 2));
});

it('counts as crowded out only what might still have been finished', () => {
  const crowdedOut = (stepUs, datagramBytes) => {
    const reassembler = new Reassembler();
    for (let i = 0; i < 5000; i++) {
      reassembler.add(keyOf(i), piece(0, new Uint8Array(1000), datagramBytes), i * stepUs);
    }
    return reassembler.crowdedOut;
  };
  expect(crowdedOut(0, 2000)).toBeGreaterThan(2000);
  expect([crowdedOut(1e6, 2000), crowdedOut(0, 1000)]).toEqual([0, 0]);
});
