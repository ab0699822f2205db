import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { frameToSeal, longAddress, plainFrame } from '../../../tests/support/mac-frames';
import { fromHex, toHex } from '../bytes';
import { Trace } from '../trace';
import { CcmKey } from './ccm';
import { assignedAddress } from './command';
import { emitFrame, macFrame, parseFrame, peekPan, readFrame } from './frame';
import { sealFrame } from './seal';
import { enhancedBeaconIe, tschOf } from './tsch';

const parsed = (hex) => parseFrame(fromHex(hex.replaceAll(' ', '')));

describe('a round trip', () => {
  it('keeps every frame', () => {
    fc.assert(
      fc.property(plainFrame, (frame) => {
        expect(parseFrame(emitFrame(frame))).toEqual({ ok: true, value: frame });
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('keeps the bytes of a secured frame, with no key', () => {
    const key = new CcmKey(new Uint8Array(16));
    fc.assert(
      fc.property(frameToSeal, (frame) => {
        const bytes = sealFrame(frame, key, new Uint8Array(8));
        const { value } = parseFrame(bytes);
        expect(value.security).toEqual(frame.security);
        expect(emitFrame(value)).toEqual(bytes);
      }),
      { seed: 2, numRuns: 400 },
    );
  });

  it('keeps more long addresses than the cache holds apart', () => {
    for (const source of fc.sample(longAddress, { seed: 3, numRuns: 3000 })) {
      if (parseFrame(emitFrame(macFrame({ type: 'data', source }))).value.source !== source) {
        expect.fail(source);
      }
    }
  });
});

describe('TSCH', () => {
  const slotframes = [{ handle: 0, size: 101, links: [{ slot: 0, channelOffset: 0, options: 15 }] }];

  it('lays an enhanced beacon out as RFC 8180, A.1, does', () => {
    const ie = enhancedBeaconIe({ asn: 0x05_0403_0201, joinMetric: 2, timeslotUs: 10_000, slotframes });
    expect(toHex(emitFrame(macFrame({ type: 'beacon', payloadIes: [ie] })).subarray(2))).toBe(
      '003f 1a88 061a 0102030405 02 011c 00 01c8 00 0a1b 01 00 6500 01 0000 0000 0f'.replaceAll(' ', ''),
    );
  });

  it.each([10_000, 15_000, 100_000])('reads back a beacon with slots of %i µs', (timeslotUs) => {
    const said = { asn: 2 ** 40 - 1, joinMetric: 3, timeslotUs, slotframes };
    const frame = macFrame({ type: 'beacon', payloadIes: [enhancedBeaconIe(said)] });
    expect(tschOf(parseFrame(emitFrame(frame)).value)).toEqual({
      ...said,
      timeCorrectionUs: null,
      nack: false,
    });
  });

  it("reads OpenWSN's timeslot length, and none from a template that it does not know", () => {
    expect(tschOf(parsed('0023 003f 0588 031c 01 4801').value).timeslotUs).toBe(10_010);
    expect(tschOf(parsed('0023 003f 0388 011c 01').value).timeslotUs).toBeNull();
  });

  it('reads a refusal with a negative time correction', () => {
    expect(tschOf(parsed('0222 07 020f 9c8f').value)).toMatchObject({ timeCorrectionUs: -100, nack: true });
  });
});

describe('a frame', () => {
  it.each([
    ['', 'ends at byte 0, before the frame control'],
    ['0400 01', 'frame type 4 is reserved'],
    ['0130 01', 'frame version 3 is reserved'],
    ['0104 01', 'addressing mode 1 is reserved'],
    ['4108 01 cdab ffff', 'before 2015, PAN ID compression needs both addresses'],
    ['41c8 01 cdab ffff 0102', 'the source needs 8 bytes, but 2 are left'],
    ['0123 0588', 'a payload IE lies in the header'],
    ['0123 003f 0488 021a 0102', 'ends at byte 2, before the absolute slot number'],
    ['0921 2d01 0102', 'the integrity code needs 4 bytes, but 2 are left'],
  ])('%s is refused: %s', (hex, error) => {
    expect(parsed(hex)).toEqual({ ok: false, error });
  });

  it('keeps its addresses when a later part is broken', () => {
    const { frame, error } = readFrame(fromHex('41aa01cdabffff0200050f'));
    expect([frame.source, error]).toEqual(['0x0002', 'the header IE needs 5 bytes, but 0 are left']);
  });

  it.each([
    [{ version: 1 }, 'only a 2015 frame'],
    [{ destination: '0x0001', source: '0x0002' }, 'cannot carry these PAN IDs'],
    [{ source: 'node 2' }, 'not an IEEE 802.15.4 address'],
    [{ headerIes: [{ type: 'time-correction', correctionUs: 2048, nack: false }] }, 'twelve bits'],
  ])('is not emitted with %j', (fields, error) => {
    expect(() => emitFrame(macFrame({ type: 'data', ...fields }))).toThrow(error);
  });

  it('belongs to the PAN that is not the broadcast one', () => {
    const frames = ['418801cdabffff0200', '018801ffffffff34120200', '030801ffffffff07', '02002a', 'ff'];
    expect(frames.map((hex) => peekPan(fromHex(hex)))).toEqual([0xabcd, 0x1234, null, null, null]);
  });

  it('assigns a short address only when the association is accepted', () => {
    const answers = ['3412 00', '3412 01', 'feff 00'].map((hex) => parsed(`0321 02 ${hex}`).value.command);
    expect(answers.map(assignedAddress)).toEqual(['0x1234', null, null]);
  });

  it('gives a tree of worded values, each with its bytes', () => {
    const bytes = fromHex('022a07cdab0200020f9c8f');
    const trace = new Trace(bytes);
    parseFrame(bytes, trace);
    const [{ children }] = trace.fields;
    expect(children.map(({ name, value, start, length }) => [name, value, start, length])).toEqual([
      ['Frame control', '0x2a02', 0, 2],
      ['Sequence number', '7', 2, 1],
      ['Destination PAN', '0xabcd', 3, 2],
      ['Destination', '0x0002', 5, 2],
      ['Header IE', 'Time correction', 7, 4],
    ]);
    expect(children[4].children[1].value).toBe('-100 µs, refused');
  });
});
