import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import {
  ACK,
  blocks,
  bytesOf,
  dataFrames,
  hex,
  int,
  join,
  pcap,
  read,
} from '../../../tests/support/capture-bytes';
import { crc32, withFcs } from '../../wire/capture/fcs';

const noise = (i: number) => createHash('md5').update(String(i)).digest().subarray(0, 2);
/** More than are looked at. */
const DATA = dataFrames(300);
const MIXED = DATA.map((frame, i) => (i % 5 === 4 ? ACK : frame));
const verdictsOf = (frames) => [...new Set(frames.map(({ fcs }) => fcs))];

describe('the convention of link type 195', () => {
  it.each([
    [
      'a 16-bit FCS',
      DATA,
      (frame) => withFcs(frame),
      'good',
      /16-bit checksum \(FCS\) of 300 frames was checked/,
    ],
    ['a 32-bit FCS', DATA, (frame) => join(frame, int(4, crc32(frame))), 'good', /32-bit/],
    ['an FCS that was not stored', DATA, (bytes) => ({ bytes, missing: 2 }), 'unchecked', /was not stored/],
    [
      'a 32-bit FCS that was not stored',
      DATA,
      (bytes) => ({ bytes, missing: 4 }),
      'unchecked',
      /was not stored/,
    ],
    ['the TI trailer', DATA, (frame, i) => join(frame, [0xb0 + (i % 30), 0xec]), 'good', /TI trailer/],
    ['a TI trailer with no verdict', DATA, (frame) => join(frame, hex('c46c')), 'unchecked', /no verdict/],
    ['zeros', DATA, (frame) => join(frame, [0, 0]), 'unchecked', /Zeros stand in place/],
    ['a wrong FCS', DATA, (frame, i) => join(frame, noise(i)), 'unchecked', /wrong throughout/],
    [
      'a wrong 32-bit FCS',
      MIXED,
      (frame, i) => join(frame, noise(i), noise(-i)),
      'unchecked',
      /wrong throughout/,
    ],
    ['no FCS', MIXED, (frame) => frame, 'unchecked', /promises a checksum \(FCS\), but it is absent/],
    ['a length byte', DATA, (frame) => join([frame.length + 2], withFcs(frame)), 'good', /length byte/],
    [
      'a length byte and no FCS',
      DATA,
      (frame) => join([frame.length + 2], frame),
      'unchecked',
      /length byte/,
    ],
  ])('is found to be %s', async (_, sent, store, verdict, note) => {
    const { frames, notes } = await read(pcap(195, sent.map(store)));
    expect(bytesOf(frames)).toEqual(sent);
    expect(verdictsOf(frames)).toEqual([verdict]);
    expect(frames.some(({ truncated }) => truncated)).toBe(false);
    expect(notes[0]).toMatch(note);
  });

  it('finds damaged frames among good ones, even if most are damaged', async () => {
    const { frames, notes } = await read(
      pcap(
        195,
        DATA.map((frame, i) => withFcs(frame, i % 10 === 9)),
      ),
    );
    expect(frames.map(({ fcs }) => fcs)).toEqual(DATA.map((_, i) => (i % 10 === 9 ? 'good' : 'bad')));
    expect(notes).toContain('The check failed for 270 frames.');
  });

  it('takes signal, quality and verdict from the TI trailer', async () => {
    const { frames } = await read(
      pcap(
        195,
        DATA.map((frame, i) => join(frame, hex(i === 1 ? 'a605' : 'c4ec'))),
      ),
    );
    expect(frames.slice(0, 2)).toMatchObject([
      { rssi: -60, lqi: 108, fcs: 'good' },
      { rssi: -90, lqi: 5, fcs: 'bad' },
    ]);
  });

  it.each([
    ['come between checksums', (i) => i % 2 === 0],
    ['follow the frames that are looked at', (i) => i >= 280],
    ['fill the frames that are looked at', (i) => i < 280],
  ])('leaves zeros unchecked where they %s', async (_, zeroed) => {
    const damaged = (i) => i === 279 || i === 299;
    const stored = DATA.map((frame, i) => (zeroed(i) ? join(frame, [0, 0]) : withFcs(frame, !damaged(i))));
    const { frames } = await read(pcap(195, stored));
    expect(bytesOf(frames)).toEqual(DATA);
    expect(frames.map(({ fcs }) => fcs)).toEqual(
      DATA.map((_, i) => (zeroed(i) ? 'unchecked' : damaged(i) ? 'bad' : 'good')),
    );
  });

  it('takes no byte off frames that merely begin with their own length', async () => {
    const frame = join(DATA[0], Buffer.alloc(0x41 - 1 - DATA[0].length, 7));
    expect(bytesOf((await read(pcap(195, [withFcs(frame), withFcs(frame)]))).frames)).toEqual([frame, frame]);
  });

  it('tells a frame that is cut short from one that lacks only its FCS', async () => {
    const whole = withFcs(DATA[0]);
    const cuts = [0, 1, 2, 3].map((missing) => ({
      bytes: whole.subarray(0, whole.length - missing),
      missing,
    }));
    const { frames } = await read(pcap(195, cuts));
    expect(bytesOf(frames)).toEqual([DATA[0], DATA[0], DATA[0], DATA[0].subarray(0, -1)]);
    expect(frames.map(({ truncated }) => truncated)).toEqual([false, false, false, true]);
  });
});

describe('link type 230', () => {
  it('is believed, unless its frames end in their FCS', async () => {
    for (const stored of [DATA, DATA.map((frame) => withFcs(frame))]) {
      expect(bytesOf((await read(pcap(230, stored))).frames)).toEqual(DATA);
    }
  });
});

describe('several interfaces', () => {
  it('each have their own convention, however seldom one is heard', async () => {
    const ng = blocks();
    const sent = dataFrames(5000);
    const quiet = (i) => i % 1000 === 0;
    const packets = sent.map((frame, i) =>
      quiet(i) ? ng.packet(1, i, join(frame, hex('c4ec'))) : ng.packet(0, i, withFcs(frame)),
    );
    const { frames } = await read(
      Buffer.concat([ng.section(), ng.declare(195), ng.declare(195), ...packets]),
    );
    expect(Buffer.concat(bytesOf(frames)).equals(Buffer.concat(sent))).toBe(true);
    expect(frames.map(({ rssi }) => rssi)).toEqual(sent.map((_, i) => (quiet(i) ? -60 : null)));
    expect(verdictsOf(frames)).toEqual(['good']);
  });
});
