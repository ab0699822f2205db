import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { fromHex } from '../../wire/bytes';
import { diagnose, otherDevice } from './diagnosis';

const hex = (text: string) => fromHex(text.replaceAll(' ', ''));
const random = (seed: number) => createHash('shake128', { outputLength: 2048 }).update(String(seed)).digest();
const SERIAL = { protocol: null, baud: 460_800 };
const LOG = Buffer.from(
  '[INFO: Main      ] Starting Contiki-NG\n[INFO: Main      ] key 000102030405060708090a0b0c0d0e0f\n',
);

/** What a UART makes of a line that is four times slower than it expects. */
function oversampled(sent: Uint8Array) {
  const bits = [...sent].flatMap((byte) => [0, ...Array.from({ length: 8 }, (_, i) => (byte >> i) & 1), 1]);
  const line = [1, ...bits.flatMap((bit) => [bit, bit, bit, bit])];
  const bytes = [];
  for (let at = 1; at < line.length; at++) {
    if (line[at] === 1 || line[at - 1] === 0) continue;
    bytes.push(line.slice(at + 1, at + 9).reduce((byte, bit, i) => byte | (bit << i), 0));
    at += 9;
  }
  return Uint8Array.from(bytes);
}

describe('diagnosing a line', () => {
  it.each([
    ['silence', hex(''), /Nothing arrives/],
    ['a border router that wants a prefix', hex('c0 3f 50 c0'), /border router.*SLIP/],
    [
      'a border router that forwards',
      hex(`c0 60000000 0002 11 40 ${'fd'.repeat(32)} dbdc 01 c0`),
      /border router/,
    ],
    ['an OpenWSN mote', hex('7e 53 00 02 02 13 00 03 11 c6 05 7e'), /OpenWSN/],
    ['an SDN-WISE sink', hex('7a 01 13 0001 0003 02 64 0002 02 c8 02 0002 d7 0004 d2 7e 0a'), /SDN-WISE/],
    ['a log', LOG, /log text/],
    ['a slower device', oversampled(LOG), /more slowly.*try 115200/],
  ])('recognises %s', (_, sample, expected) => {
    const { message, advice } = diagnose(sample, SERIAL);
    expect(`${message} ${advice}`).toMatch(expected);
    expect(`${message} ${advice}`).not.toContain('0001020304');
  });

  it("names the other sniffer's protocol", () => {
    const line = Buffer.from('received: 02002ae03b power: -60 lqi: 108 time: 1\r\n');
    expect(diagnose(line, { ...SERIAL, protocol: 'sensniff' }).advice).toContain('"nrf"');
    const message = hex('c1 1f fe 72 02 00 00 05 02 00 2a c4 ec');
    expect(diagnose(message, { ...SERIAL, protocol: 'nrf' }).advice).toContain('"sensniff"');
  });

  it('suggests another baud rate than the present one, and over TCP looks to the bridge', () => {
    expect(diagnose(random(0), { protocol: null, baud: 115_200 }).advice).toContain('try 460800');
    expect(diagnose(random(0), SERIAL).advice).toContain('try 115200');
    expect(diagnose(random(0), { protocol: null, baud: null }).advice).toContain('bridge');
  });

  it.each([460_800, null])(
    'does not blame the settings of a line that has given frames (%s baud)',
    (baud) => {
      const { advice } = diagnose(random(0), { protocol: 'sensniff', baud, proven: true });
      expect(advice).toMatch(/Reset the device.*cable/);
      expect(advice).not.toContain('baud');
    },
  );

  it('sees no device in random bytes', () => {
    expect(Array.from({ length: 200 }, (_, seed) => otherDevice(random(seed))).filter(Boolean)).toEqual([]);
  });
});
