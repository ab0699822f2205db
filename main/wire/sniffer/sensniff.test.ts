import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { receptionOf } from './reception';
import { emitSensniff, emitSensniffCommand, SensniffCommandDecoder, type SensniffMessage } from './sensniff';
import { SensniffDecoder } from './sensniff-decoder';

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) };
const hex = (text: string) => fromHex(text.replaceAll(' ', ''));
const text = (line: string) => new TextEncoder().encode(line);
const join = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));
const ACK = hex('02 00 2a c4 ec');
const GOOD = hex('c1 1f fe 72 02 00 00 05 02 00 2a c4 ec');

function decode(stream: Uint8Array, cuts: number[] = []) {
  const decoder = new SensniffDecoder();
  const ends = [...cuts.map((cut) => cut % (stream.length + 1)).sort((a, b) => a - b), stream.length];
  const arrivals = ends.flatMap((end, i) => decoder.push(stream.subarray(ends[i - 1] ?? 0, end), 0));
  const messages = [...arrivals, ...decoder.settle()].map(({ message }) => message);
  return { messages, noiseBytes: decoder.noiseBytes };
}

const framesOf = (stream: Uint8Array) =>
  decode(stream).messages.map((message) => (message.type === 'frame' ? toHex(message.frame) : message.type));

const anyCuts = fc.array(fc.nat(), { maxLength: 40 });
const anyLayout = fc.constantFrom(2 as const, 1 as const, 'legacy' as const);
const anyFrame = fc
  .uint8Array({ minLength: 3, maxLength: 125, size: 'max' })
  .map((bytes) => join(bytes, hex('c4ec')));

describe('sensniff messages', () => {
  it.each<[string, SensniffMessage]>([
    ['c1 1f fe 72 02 00 00 05 02 00 2a c4 ec', { type: 'frame', layout: 2, frame: ACK }],
    ['c1 1f fe 72 01 00 05 02 00 2a c4 ec', { type: 'frame', layout: 1, frame: ACK }],
    ['53 6e 69 66 05 02 00 2a c4 ec', { type: 'frame', layout: 'legacy', frame: ACK }],
    ['c1 1f fe 72 02 01 00 01 1a', { type: 'channel', layout: 2, channel: 26 }],
    ['c1 1f fe 72 02 02 00 01 0b', { type: 'lowest', layout: 2, channel: 11 }],
    ['c1 1f fe 72 02 7f 00 00', { type: 'refused', layout: 2 }],
  ])('reads and writes %s', (bytes, message) => {
    expect(decode(hex(bytes)).messages).toEqual([message]);
    expect(emitSensniff(message)).toEqual(hex(bytes));
  });

  it('takes either magic with any layout', () => {
    expect(framesOf(hex('536e6966 02 00 0005 02002ac4ec  c11ffe72 05 02002ac4ec'))).toEqual([
      toHex(ACK),
      toHex(ACK),
    ]);
  });

  it('reads the trailer as signal and quality, unless it is the true FCS', () => {
    expect(receptionOf(ACK)).toEqual({ bytes: hex('02002a'), fcs: 'good', rssi: -60, lqi: 108 });
    expect(receptionOf(hex('02002a c46c')).fcs).toBe('bad');
    expect(receptionOf(hex('02002a e03b'))).toMatchObject({ fcs: 'good', rssi: null });
  });

  it('does not take a log line that starts with "Sniffer" for a legacy frame', () => {
    const log = text(`Sniffer started\n${'radio on\n'.repeat(20)}`);
    expect(decode(join(log, GOOD))).toMatchObject({ messages: [{ layout: 2 }], noiseBytes: log.length });
    expect(framesOf(join(text('Sniffer up\n'), GOOD))).toEqual([toHex(ACK)]);
  });

  it.each([text('Sniffer'), hex('c11ffe72'), hex('c11ffe72 02 00 0040'), GOOD])(
    'keeps a frame that holds a header',
    (inside) => {
      const frame = join(hex('418801'), inside, hex('c4ec'));
      const message = emitSensniff({ type: 'frame', layout: 2, frame });
      expect(framesOf(message)).toEqual([toHex(frame)]);
      expect(framesOf(join(message, GOOD))).toEqual([toHex(frame), toHex(ACK)]);
    },
  );

  it('gives up a false header without waiting for the length that it claims', () => {
    expect(new SensniffDecoder().push(join(hex('c11ffe72 02 00 07d0'), GOOD, GOOD), 0)).toHaveLength(2);
  });

  it('keeps a half message over a pause, and the arrival time of one that had to wait', () => {
    const decoder = new SensniffDecoder();
    expect([...decoder.push(hex('c11ffe72 02 00 0005 0200'), 1), ...decoder.settle()]).toEqual([]);
    // The last byte may be the start of the next magic.
    expect(decoder.push(hex('2a c4c1'), 2)).toEqual([]);
    expect(decoder.push(GOOD, 3).map(({ atUs }) => atUs)).toEqual([2, 3]);
  });

  it('finds every frame among text and half messages, however the stream is split', () => {
    const part = fc.record({
      frame: anyFrame,
      half: fc.option(fc.nat()),
      log: fc.constantFrom('', 'ok\n', 'Sniffer on\r\n'),
    });
    fc.assert(
      fc.property(anyLayout, fc.array(part, { maxLength: 12 }), anyCuts, (layout, parts, cuts) => {
        const stream = parts.flatMap(({ frame, half, log }) => {
          const bytes = emitSensniff({ type: 'frame', layout, frame });
          const broken = bytes.subarray(0, (half ?? 0) % bytes.length);
          return [broken, bytes, text(layout === 'legacy' ? log : log.replace('Sniffer', 'sniffer'))];
        });
        const expected = parts.map(({ frame }) => ({ type: 'frame', layout, frame }));
        expect(decode(join(...stream), cuts).messages).toEqual(expected);
      }),
      RUNS,
    );
  });

  it('gives the same messages for any split of any stream, and holds little', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 6 }),
      fc.constantFrom(
        GOOD,
        hex('c11ffe72'),
        text('Snif'),
        hex('c11ffe72 02 00 00'),
        hex('c11ffe72 01 00'),
        hex('0d'),
        hex('c1'),
      ),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), anyCuts, (pieces, cuts) => {
        const stream = join(...pieces);
        expect(decode(stream, cuts)).toEqual(decode(stream));
        expect(decode(stream, [...stream.keys()])).toEqual(decode(stream));
      }),
      RUNS,
    );
    const decoder = new SensniffDecoder();
    for (let i = 0; i < 100; i++) decoder.push(join(hex('c11ffe72 02 00 0800'), new Uint8Array(500)), 0);
    expect(decoder.noiseBytes).toBeGreaterThan(100 * 508 - 2100);
  });
});

describe('sensniff commands', () => {
  it.each([
    ['c1 1f fe 72 02 84 00 01 1a', { type: 'set-channel', version: 2, channel: 26 }],
    ['c1 1f fe 72 02 81', { type: 'get-channel', version: 2 }],
    ['c1 1f fe 72 02 82', { type: 'get-lowest', version: 2 }],
    ['c1 1f fe 72 01 82 01 0f', { type: 'set-channel', version: 1, channel: 15 }],
  ] as const)('writes %s, and reads it after a half command', (bytes, command) => {
    expect(emitSensniffCommand(command)).toEqual(hex(bytes));
    for (const before of ['', '0d0a', 'c11f', 'c11ffe72', 'c11ffe7202', 'c11ffe72028400']) {
      const decoder = new SensniffCommandDecoder();
      expect([...hex(before + bytes)].flatMap((byte) => decoder.push(Uint8Array.of(byte)))).toEqual([
        command,
      ]);
    }
  });
});
