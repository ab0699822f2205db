import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex } from '../../../wire/bytes';
import { rssiFromByte } from '../../../wire/sdn-wise/discovery';
import { firmwareOf, inDbm, SinkStream } from './sink-dialect';

const bytesOf = (text: string) => fromHex(text.replaceAll(' ', ''));
/** From node 3, which hears 2 and 4. */
const REPORTS = {
  firmware: '01 13 0001 0003 02 64 0002 02 c8 02 0002 d7 0004 41',
  paper: '13 01 0003 0001 02 64 0002 02 c8 02 0002 d7 0004 41',
};
const wrapped = (packet: string) => `7a ${packet} 7e 0a`;

describe('a sink’s stream', () => {
  it.each([
    [wrapped(REPORTS.firmware), 'contiki', [-41, -65]],
    [wrapped(REPORTS.paper), 'tsch', [-41, -65]],
    [REPORTS.firmware, 'java', [-62, -126]],
  ])('%s is from %s', (text, firmware, signals) => {
    const stream = new SinkStream(false, false);
    const [packet] = stream.push(bytesOf(text));
    expect(packet).toMatchObject({ src: 3, dst: 1 });
    expect(firmwareOf(stream.dialect, false, false)).toBe(firmware);
    expect(inDbm(packet, firmware).body.neighbours.map(({ rssi }) => rssiFromByte(rssi))).toEqual(signals);
  });

  it('on a serial line is not taken for bare when it is joined just after a start byte', () => {
    const stream = new SinkStream(true, false);
    expect(stream.push(bytesOf(`${REPORTS.firmware} 7e 0a`))).toEqual([]);
    expect(stream.push(bytesOf(wrapped(REPORTS.firmware)))).toHaveLength(1);
    expect(stream.dialect.framing).toBe('wrapped');
  });

  it('gives every packet, whatever noise lies between them and however it is cut', () => {
    // A frame has no checksum, so noise that holds the start byte can swallow a packet by chance.
    const noise = fc.uint8Array({ maxLength: 400 }).map((bytes) => bytes.filter((byte) => byte !== 0x7a));
    const property = fc.property(
      fc.array(noise, { minLength: 1 }),
      fc.integer({ min: 1, max: 60 }),
      (gaps, size) => {
        const bytes = Uint8Array.from(gaps.flatMap((gap) => [...gap, ...bytesOf(wrapped(REPORTS.firmware))]));
        const stream = new SinkStream(true, false);
        const packets = [];
        for (let at = 0; at < bytes.length; at += size) {
          packets.push(...stream.push(bytes.subarray(at, at + size)));
        }
        expect(packets).toHaveLength(gaps.length);
      },
    );
    fc.assert(property, { seed: 4 });
  });
});
