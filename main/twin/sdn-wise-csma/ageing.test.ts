import { describe, expect, it } from 'vitest';
import { packetEquals } from '../../wire/sdn-wise/window';
import { Clock } from '../clock';
import { AGEING } from './ageing';

const rule = (dst, nextHop) => ({
  windows: [packetEquals(0, 1, dst)],
  actions: [{ type: 'forward', nextHop }],
  ttl: 254,
  counter: 0,
});

/** The seconds at which the table is found empty, if `nextHopAt` fills it again each time. */
function expiries(routeUpdate, untilS, nextHopAt = () => 2) {
  const clock = new Clock();
  const rules = new AGEING[routeUpdate](clock);
  const found = [];
  rules.install(rule(5, 2));
  for (let s = 1; s <= untilS; s++) {
    clock.runUntil(s * 1000 + 1);
    if (rules.table.process(new Uint8Array([5])).type !== 'ask') continue;
    found.push(s);
    rules.install(rule(5, nextHopAt(s)));
  }
  return found;
}

describe('the ageing of rules', () => {
  it('drops the table every 60 s with the timer', () => {
    expect(expiries('timer', 250)).toEqual([60, 120, 180, 240]);
  });

  it.each(['trickle', 'controller'])('waits 60, 90, 120, 150 and then 180 s with %s', (routeUpdate) => {
    expect(expiries(routeUpdate, 800)).toEqual([60, 150, 270, 420, 600, 780]);
  });

  it('goes back to 60 s at the expiry after a deprecated rule got another next hop', () => {
    expect(expiries('trickle', 600, (s) => (s < 270 ? 2 : 3))).toEqual([60, 150, 270, 420, 480, 570]);
  });

  /** Whether the interval after the next expiry is 60 s, if the rule changes at `atS`. */
  function resets(atS, expiryS, changed) {
    const clock = new Clock();
    const rules = new AGEING.trickle(clock);
    rules.install(rule(5, 2));
    clock.runUntil(atS * 1000);
    rules.install(changed);
    clock.runUntil(expiryS * 1000 + 1);
    rules.install(rule(9, 2));
    clock.runUntil((expiryS + 61) * 1000);
    return rules.table.entries.length === 0;
  }

  it('resets for a live rule too, but not for another destination or a long forgotten rule', () => {
    expect(resets(10, 60, rule(5, 3))).toBe(true);
    expect(resets(10, 60, rule(6, 3))).toBe(false);
    expect(resets(500, 600, rule(5, 3))).toBe(true);
    expect(resets(800, 960, rule(5, 3))).toBe(false);
  });

  it('gives each confirmed rule 180 s from its last match or installation', () => {
    const clock = new Clock();
    const rules = new AGEING.confirmed(clock);
    const heldAt = (s) => {
      clock.runUntil(s * 1000);
      return rules.table.entries.map(({ windows }) => windows[0].right.value);
    };
    for (const dst of [5, 6, 7]) rules.install(rule(dst, 2));
    heldAt(50);
    rules.table.process(new Uint8Array([6]));
    heldAt(100);
    rules.install(rule(5, 3));
    expect([179.9, 180.1, 229.9, 230.1, 279.9, 280.1].map(heldAt)).toEqual([
      [5, 6, 7],
      [5, 6],
      [5, 6],
      [5],
      [5],
      [],
    ]);
  });
});
