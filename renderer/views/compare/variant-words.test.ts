import { describe, expect, it } from 'vitest';
import { fullName, reworded, shortName } from './variant-words';

describe('the name of a variant', () => {
  it.each([
    [{ routeUpdate: 'trickle' }, 'Trickle', 'Route updates: Trickle'],
    [
      { 'planner.method': 'paper', 'sdnWise.failover': false },
      'As published · Off',
      'Planning method: As published, Local failover: Off',
    ],
    [{ 'radio.rangeM': 50 }, '50 m', 'Radio range: 50 m'],
    [{ 'radio.rangeM': null }, 'default', 'Radio range: default'],
    [{ 'radio.edgePdr': 0.9 }, '0.9', 'Delivery at range: 0.9'],
    [{ 'flows.periodMs': 500 }, '500', 'flows.periodMs: 500'],
    [{}, 'Site', 'Site'],
  ])('is in the inspector’s words: %j', (settings, short, full) => {
    const variant = { name: 'Site', settings };
    expect([shortName(variant), fullName(variant)]).toEqual([short, full]);
  });
});

it('rewords the variants that a note names', () => {
  const variants = [5, 50].map((m) => ({ name: `radio.rangeM=${m}`, settings: { 'radio.rangeM': m } }));
  expect(reworded('With radio.rangeM=5 and radio.rangeM=50, a flow had not begun.', variants)).toBe(
    'With “Radio range: 5 m” and “Radio range: 50 m”, a flow had not begun.',
  );
});
