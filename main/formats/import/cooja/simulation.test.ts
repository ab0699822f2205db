import { describe, expect, it } from 'vitest';
import { readCooja } from './simulation';

const mote = (id: number, x: number, z = 0) => `<mote>
  <interface_config>org.contikios.cooja.interfaces.Position<pos x="${x}" y="0" z="${z}"/></interface_config>
  <interface_config>org.contikios.cooja.interfaces.ContikiMoteID<id>${id}</id></interface_config></mote>`;
const type = (source: string, ...motes: string[]) =>
  `<motetype><source>a/${source}</source>${motes.join('')}</motetype>`;
const csc = (medium: string, types: string, rest = '') =>
  `<simconf><simulation><title>R&amp;D &#252;</title><radiomedium>org.x.${medium}</radiomedium>${types}</simulation>${rest}</simconf>`;
const read = (text: string) => readCooja('s.csc', text);
const PAIR = type('node.c', mote(1, 0), mote(2, 10));
const linkAt = (medium: string, distanceM: number) =>
  read(csc(medium, type('node.c', mote(1, 0), mote(2, distanceM)))).links[0];

describe('a Cooja simulation', () => {
  it('turns UDGM into the radio model', () => {
    const settings = '<success_ratio_tx>0.9</success_ratio_tx><success_ratio_rx>0.5</success_ratio_rx>';
    expect(read(csc(`UDGM${settings}`, PAIR))).toMatchObject({
      name: 'R&D ü',
      radio: { rangeM: 50, interferenceM: 100, pdr: 0.9, edgePdr: 0.45 },
    });
  });

  it('does not link motes that are far above each other', () => {
    const { links } = read(csc('UDGM', type('node.c', mote(1, 0), mote(2, 10), mote(3, 0, 200))));
    expect(links).toMatchObject([{ a: 1, b: 2, pdr: 1 }]);
  });

  it('gives LogisticLoss half delivery at its inflection point, and nothing past its range', () => {
    expect(linkAt('LogisticLoss', 20 * 10 ** (-8 / 30))).toMatchObject({ pdr: 0.5, rssi: -92 });
    expect(linkAt('LogisticLoss<awgn_sigma>0</awgn_sigma>', 20 * 10 ** (-9 / 30)).pdr).toBeCloseTo(0.7311, 4);
    expect(linkAt('LogisticLoss', 21)).toBeUndefined();
  });

  it('gives MRM free-space loss, and 84 % delivery one deviation above its threshold', () => {
    expect(linkAt('MRM', 100)).toMatchObject({ pdr: 1, rssi: -80 });
    expect(linkAt(`MRM<snr_threshold value="${19.956 - Math.sqrt(5)}"/>`, 100).pdr).toBeCloseTo(0.841, 3);
    expect(linkAt('MRM', 1100)).toBeUndefined();
  });

  it('keeps a directed edge one-way', () => {
    const edge = '<edge><source>2</source><dest><radio>1</radio><ratio>0.8</ratio></dest></edge>';
    expect(linkAt(`DirectedGraphMedium${edge}`, 10)).toEqual({ a: 1, b: 2, pdr: 0, pdrBack: 0.8, rssi: -10 });
  });

  it('finds the root by its program, and knows a CoAP server for a sensor', () => {
    const rootsWith = (program: string) =>
      read(csc('UDGM', PAIR + type(program, mote(7, 20)))).nodes.filter(({ role }) => role === 'root');
    expect(rootsWith('border-router.c')).toMatchObject([{ id: 7 }]);
    expect(rootsWith('udp-server.c')).toMatchObject([{ id: 7 }]);
    expect(rootsWith('coap-example-server.c')).toEqual([]);
  });

  it('says what it left out', () => {
    const script = '<plugin>a.ScriptRunner<script><![CDATA[if (a < b) exit()]]></script></plugin>';
    const { notes, mobilityNote } = read(
      csc('Custom', PAIR, `${script}<plugin>a.Mobility</plugin><plugin>a.TimeLine</plugin>`),
    );
    expect(notes.leftOut.join(' ')).toMatch(/"Custom".*firmware.*script.*not run[^"]*$/);
    expect(mobilityNote).toMatch(/^Mobility.*--mobility/);
  });

  it.each([
    [`<!DOCTYPE s [<!ENTITY a "b">]>${csc('UDGM', PAIR)}`, 'declares XML entities'],
    [csc('UDGM', PAIR).slice(0, -30), 'cut off'],
    [csc('UDGM', PAIR.replace('</id>', '</di>')), 'line 3: not valid XML'],
    [csc('UDGM', PAIR + PAIR), /line 5, column \d+: two motes have the id 1/],
    [csc('UDGM', PAIR.replace('x="10"', 'x="ten"')), 'x must be a number'],
    [csc('UDGM', '<a>'.repeat(500) + '</a>'.repeat(500)), /nested/i],
    [csc('UDGM', ''), 'has no motes'],
    ['<html><body></html>', 'not a Cooja simulation'],
  ])('refuses a broken file, case %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
