import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Slotframe } from './slotframe';

it('finds the next shared or dedicated slot where stepping through the slots does', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(7, 19, 101),
      fc.integer({ min: 1, max: 5 }),
      fc.nat(500),
      fc.nat(31),
      (length, shared, asn, skip) => {
        const slotframe = new Slotframe(shared);
        slotframe.announcement = { slotframe: length, fromAsn: 0, reportPeriodMs: 1 };
        const ahead = Array.from({ length: 40 * length }, (_, i) => asn + i);
        expect(slotframe.nextShared(asn, skip)).toBe(ahead.filter((slot) => slot % length < shared)[skip]);
        expect(slotframe.nextOf([6, 5], asn)).toBe(ahead.find((slot) => [5, 6].includes(slot % length)));
      },
    ),
    { seed: 1 },
  );
});
