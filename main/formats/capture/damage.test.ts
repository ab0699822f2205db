import fc from 'fast-check';
import { constants, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import {
  blocks,
  bytesOf,
  collect,
  dataFrames,
  ethernet,
  hex,
  int,
  ipv4,
  join,
  pcap,
  read,
  udp,
} from '../../../tests/support/capture-bytes';
import { withFcs } from '../../wire/capture/fcs';
import { emitZep } from '../../wire/capture/zep';
import { readCapture } from './read';

const SENT = dataFrames(8);
const STORED = SENT.map((frame) => withFcs(frame));
const ng = blocks();

function inZep(frame: Uint8Array) {
  const fields = {
    type: 'data',
    version: 2,
    channel: 11,
    device: 1,
    trailer: 'fcs',
    lqi: 0,
    timeUs: 1,
    sequence: 1,
  };
  return ethernet(join(hex('0800'), ipv4(udp(emitZep({ ...fields, frame })))));
}

/** Each makes a file of the first so many frames. */
const FORMATS = {
  pcap: (count = 8) => pcap(195, STORED.slice(0, count)),
  zep: (count = 8) => pcap(1, STORED.slice(0, count).map(inZep)),
  pcapng: (count = 8) =>
    join(
      ng.section(),
      ng.declare(283, ng.option(9, [3])),
      ...STORED.slice(0, count).map((frame, i) =>
        ng.packet(0, i, join(hex('00000c00 00000100 01000000'), frame)),
      ),
    ),
};
const PLAIN = Object.values(FORMATS).map((make) => make());
const files = fc.constantFrom(...PLAIN, ...PLAIN.map((file) => gzipSync(file)));

describe('chunks', () => {
  it('of any sizes give the same result', async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(files, sizes, async (file, given) => {
        const result = await read(file, given);
        expect(bytesOf(result.frames)).toEqual(SENT);
        expect(result).toEqual(await read(file));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('a file that is cut off', () => {
  it.each(Object.entries(FORMATS))('gives every whole frame of %s, wherever the cut is', async (_, make) => {
    const ends = Array.from({ length: 9 }, (_, count) => make(count).length);
    const file = make();
    for (let length = 0; length <= file.length; length++) {
      const reading = read(file.subarray(0, length));
      const whole = ends.findLastIndex((end) => end <= length);
      if (whole < 0) await expect(reading).rejects.toMatchObject({ name: 'InputError' });
      else {
        const { frames, warnings } = await reading;
        expect(bytesOf(frames)).toEqual(SENT.slice(0, whole));
        const place = whole > 0 ? `after packet ${whole} (byte ${ends[whole]})` : `at byte ${ends[0]}`;
        const warning = `air.pcap, ${place}: the file is cut off. Everything before that was read.`;
        expect(warnings).toEqual(ends.includes(length) ? [] : [warning]);
      }
    }
  });

  it('does so when gzipped too, and warns even between two records', async () => {
    // Stored, not compressed: the content begins after 15 bytes of headers.
    const file = gzipSync(FORMATS.pcap(), { level: 0 });
    const ends = Array.from({ length: 9 }, (_, count) => 15 + FORMATS.pcap(count).length);
    for (let length = ends[0]; length < file.length; length++) {
      const { frames, warnings } = await read(file.subarray(0, length));
      expect(frames).toHaveLength(ends.findLastIndex((end) => end <= length));
      expect(warnings).toEqual([expect.stringMatching(/when unpacked\)?: the file is cut off/)]);
    }
  });
});

describe('a damaged file', () => {
  it.each([
    ['pcap', join(int(8, 1), int(4, 2 ** 32 - 1), int(4, 5)), 'a packet claims to have 4,294,967,295 bytes'],
    ['pcap', Buffer.alloc(4096), 'there are zeros where a packet should begin'],
    ['pcapng', join(int(4, 6), int(4, 2 ** 31), int(4, 0)), 'a block claims to have 2,147,483,648 bytes'],
    ['pcapng', Buffer.alloc(4096), 'a block claims to have 0 bytes'],
    ['pcapng', join(int(4, 77), int(4, 12), int(4, 16)), 'the two lengths of a block differ'],
    ['pcapng', ng.block(6), 'a block is too short for its type'],
    ['pcapng', ng.packet(5, 0, STORED[0]), 'a packet names interface 5, which was not declared'],
    ['pcapng', ng.block(6, Buffer.alloc(12), int(4, 99), int(4, 99)), 'a packet is longer than its block'],
    ['pcapng', Buffer.concat(Array(1024).fill(ng.declare(195))), 'a section has more than 1,024 interfaces'],
  ])('gives what precedes the damage, and names it (%s, %#)', async (format, damage, cause) => {
    const { frames, warnings } = await read(join(FORMATS[format](), damage));
    expect(bytesOf(frames)).toEqual(SENT);
    expect(warnings).toEqual([
      expect.stringMatching(/^air.pcap, after packet 8 \(byte [\d,]+\): the file is damaged: /),
    ]);
    expect(warnings[0]).toContain(cause);
  });

  const many = pcap(
    195,
    dataFrames(3000).map((frame) => withFcs(frame)),
  );
  const packed = gzipSync(many, { level: 0 });
  it.each([
    ['an invalid block', join(gzipSync(many, { level: 0, finishFlush: constants.Z_FULL_FLUSH }), [7, 7, 7])],
    ['a wrong checksum', join(packed.subarray(0, -8), Buffer.alloc(8, 1))],
    ['text after its end', join(packed, Buffer.from('the end'))],
  ])('loses no frame before %s in gzip', async (_, file) => {
    const { frames, warnings } = await read(file);
    expect(frames).toHaveLength(3000);
    expect(warnings).toEqual([
      expect.stringMatching(/after packet 3,000 .*: the file has damaged gzip data/),
    ]);
  });

  it('is not what gzip in several members is, or gzip padded with zeros', async () => {
    const file = join(gzipSync(many.subarray(0, 999)), gzipSync(many.subarray(999)), Buffer.alloc(40_000));
    const { frames, warnings } = await read(file);
    expect([frames.length, warnings]).toEqual([3000, []]);
  });

  it('gives frames, warnings or an InputError, whichever bytes are altered', async () => {
    const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), {
      minLength: 1,
      maxLength: 6,
    });
    await fc.assert(
      fc.asyncProperty(
        fc.oneof({ arbitrary: fc.constantFrom(...PLAIN), weight: 8 }, files),
        changes,
        async (file, given) => {
          const altered = Buffer.from(file);
          for (const [at, byte] of given) altered[(at * 7919) % altered.length] = byte;
          const result = await read(altered).catch((error) => error);
          if (result instanceof Error) expect(result.name).toBe('InputError');
          else {
            expect(result.frames.filter(({ timeUs }) => !Number.isSafeInteger(timeUs) || timeUs < 0)).toEqual(
              [],
            );
          }
        },
      ),
      { seed: 2, numRuns: 1500 },
    );
  });
});

describe('gzip without end', () => {
  function endless(start: Uint8Array, filler: Uint8Array) {
    const member = gzipSync(Buffer.alloc(filler.length * Math.ceil(2 ** 20 / filler.length), filler));
    async function* chunks() {
      yield gzipSync(start);
      for (;;) yield member;
    }
    return collect(readCapture(chunks(), 'air.pcap'));
  }

  it('is refused if it holds only zeros', async () => {
    await expect(endless(hex(''), hex('00'))).rejects.toThrow('is not a pcap or pcapng capture');
  });

  it.each([
    ['zeros', FORMATS.pcap(), hex('00'), 'zeros where a packet should begin'],
    ['unknown blocks', FORMATS.pcapng(), ng.block(77, Buffer.alloc(100)), 'hold no frame'],
    ['other traffic', FORMATS.zep(), pcap(1, [Buffer.alloc(100, 1)]).subarray(24), 'hold no frame'],
  ])('is given up if %s follow the frames', async (_, start, filler, cause) => {
    const { frames, warnings } = await endless(start, filler);
    expect(bytesOf(frames)).toEqual(SENT);
    expect(warnings).toEqual([expect.stringContaining(cause)]);
  });
});
