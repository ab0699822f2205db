import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { crc16, crc32, endsInFcs, withFcs } from './fcs';
import { emitTap, LONGEST_TAP_HEADER, parseTap } from './tap';
import { parseTiTrailer, withTiTrailer } from './ti-trailer';
import { emitZep, parseZep } from './zep';

const SEEDED = { seed: 3, numRuns: 200 };
const frames = fc.uint8Array({ maxLength: 125 });

describe('the FCS', () => {
  it('gives the check values of CRC-16/KERMIT and of CRC-32', () => {
    const digits = new TextEncoder().encode('123456789');
    expect(crc16(digits)).toBe(0x2189);
    expect(crc32(digits)).toBe(0xcbf43926);
    expect(endsInFcs(new Uint8Array([...digits, 0x26, 0x39, 0xf4, 0xcb]), 4)).toBe(true);
  });

  it("gives the standard's own example, an acknowledgement", () => {
    expect(toHex(withFcs(fromHex('02006a')))).toBe('02006ae479');
  });

  it('is made right or wrong on request, and a wrong one is never zero', () => {
    fc.assert(
      fc.property(frames, (frame) => {
        expect(endsInFcs(withFcs(frame))).toBe(true);
        expect(endsInFcs(withFcs(frame, false))).toBe(false);
        expect(toHex(withFcs(frame, false).subarray(-2))).not.toBe('0000');
      }),
      SEEDED,
    );
  });
});

describe('the TI trailer', () => {
  it('holds a signed RSSI, a verdict and seven bits of LQI', () => {
    expect(parseTiTrailer(fromHex('02002ac4ec'))).toEqual({ rssi: -60, lqi: 108, crcGood: true });
    expect(toHex(withTiTrailer(fromHex('02'), { rssi: -200, lqi: 255, crcGood: false }))).toBe('02807f');
  });
});

describe('ZEP', () => {
  it('reads back what it writes, past the wrap of NTP time too', () => {
    const messages = fc.record({
      type: fc.constant('data'),
      version: fc.constantFrom(1, 2),
      channel: fc.nat(255),
      device: fc.nat(0xffff),
      trailer: fc.constantFrom('fcs', 'ti'),
      lqi: fc.nat(255),
      timeUs: fc.option(fc.integer({ min: 0, max: Date.UTC(2100, 0) * 1000 })),
      sequence: fc.nat(0xffffffff),
      frame: frames,
    });
    fc.assert(
      fc.property(messages, (message) => {
        const value = message.version === 1 ? { ...message, timeUs: null, sequence: 0 } : message;
        expect(parseZep(emitZep(message))).toEqual({ ok: true, value });
      }),
      SEEDED,
    );
  });

  it('knows acknowledgements, and refuses other versions and bytes left over', () => {
    expect(parseZep(fromHex('4558020200000007'))).toEqual({ ok: true, value: { type: 'ack', sequence: 7 } });
    expect(parseZep(fromHex('455803'))).toEqual({ ok: false, error: 'ZEP version 3 is unknown' });
    expect(parseZep(fromHex('455802020000000700')).ok).toBe(false);
    expect(parseZep(fromHex('455802020000000700'), true).ok).toBe(true);
  });
});

describe('the TAP header', () => {
  const parse = (bytes: Uint8Array) => parseTap(new DataView(bytes.buffer), 0, bytes.length);

  it('reads back what it writes, over whatever the buffer held', () => {
    const fields = fc.record({
      fcsBytes: fc.constantFrom(0, 2, 4),
      rssi: fc.option(fc.integer({ min: -1280, max: 200 }).map((tenths) => tenths / 10)),
      channel: fc.option(fc.nat(0xffff)),
      lqi: fc.option(fc.nat(255)),
      asn: fc.option(fc.integer({ min: 0, max: 2 ** 40 - 1 })),
    });
    fc.assert(
      fc.property(fields, (given) => {
        const bytes = new Uint8Array(LONGEST_TAP_HEADER).fill(0xff);
        const length = emitTap(new DataView(bytes.buffer), 0, given);
        expect(parse(bytes)).toEqual({ ...given, length });
      }),
      SEEDED,
    );
  });

  it.each([
    ['another version', '01000400'],
    ['a length past the packet', '00000800'],
    ['a field past the header', '000008000700080000000000'],
    ['an unknown type of FCS', '00000c000000010009000000'],
  ])('refuses %s', (_, bytes) => {
    expect(parse(fromHex(bytes))).toBeNull();
  });
});
