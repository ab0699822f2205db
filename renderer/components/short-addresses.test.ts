import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shortAddresses } from './short-addresses';

it('keeps two bytes, more where two addresses end alike, and short addresses whole', () => {
  const names = shortAddresses([
    '00:12:4b:00:06:0d:9b:01',
    '00:12:4b:00:06:0d:aa:02',
    '00:12:4b:00:06:0e:aa:02',
    '0x0004',
  ]);
  expect([...names.values()]).toEqual(['…9b:01', '…0d:aa:02', '…0e:aa:02', '0x0004']);
});

it('never gives two nodes one name', () => {
  const address = fc
    .array(fc.constantFrom('00', '01'), { minLength: 8, maxLength: 8 })
    .map((bytes) => bytes.join(':'));
  fc.assert(
    fc.property(fc.uniqueArray(address, { maxLength: 200, size: 'max' }), (addresses) => {
      expect(new Set(shortAddresses(addresses).values()).size).toBe(addresses.length);
    }),
    { seed: 3, numRuns: 30 },
  );
});
