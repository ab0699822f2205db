import { expect, it } from 'vitest';
import { rehearsalRows } from './rehearsal-rows';

it('says of each rehearsed figure whether it got worse, and by how much', () => {
  const rows = rehearsalRows({
    ...{ nodes: 8, flows: 3, durationS: 300, seeds: 3, confirmed: true },
    before: { deliveryRatio: 0.98, meanLatencyMs: 20, lifetimeDays: null, controlMessages: 800.1 },
    after: { deliveryRatio: 0.49, meanLatencyMs: 15, lifetimeDays: null, controlMessages: 800.3 },
  });
  expect(rows.map(({ verdict, difference }) => [verdict, difference])).toEqual([
    ['worse', '−49 points'],
    ['better', '−25 %'],
    [null, ''],
    ['same', ''],
  ]);
});
