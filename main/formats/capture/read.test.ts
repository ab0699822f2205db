import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import {
  ACK,
  blocks,
  bytesOf,
  dataFrames,
  ethernet,
  hex,
  int,
  ipv4,
  ipv6,
  join,
  pcap,
  read,
  udp,
} from '../../../tests/support/capture-bytes';
import { withFcs } from '../../wire/capture/fcs';
import { emitZep } from '../../wire/capture/zep';
import { looksLikeCapture, readCapture } from './read';

const GOOD = withFcs(ACK);
const ng = blocks();

describe('pcap', () => {
  const variants = [
    [0xa1b2c3d4, 654_321],
    [0xa1b23c4d, 654_321_999],
    [0xa1b2cd34, 654_321],
  ].flatMap(([magic, fraction]) => [false, true].map((bigEndian) => ({ magic, fraction, bigEndian })));

  it.each(variants)('is read with magic $magic, big-endian $bigEndian', async ({ fraction, ...format }) => {
    const file = pcap(195, [GOOD, { bytes: GOOD, seconds: 4e9, fraction }], format);
    expect([looksLikeCapture(file), looksLikeCapture(gzipSync(file))]).toEqual([true, true]);
    expect((await read(file)).frames).toMatchObject([
      { number: 1, timeUs: 1000e6, fcs: 'good' },
      { number: 2, timeUs: 4e15 + 654_321, fcs: 'good' },
    ]);
  });

  it('takes the PHY header off link type 215', async () => {
    const { frames } = await read(pcap(215, [join(hex('00000000 a7 05'), GOOD)]));
    expect([bytesOf(frames), frames[0].fcs]).toEqual([[ACK], 'good']);
  });

  it('skips what cannot be a frame, and keeps the numbers of the rest', async () => {
    const { frames, notes } = await read(pcap(195, [Buffer.alloc(0), Buffer.alloc(3000, 1), GOOD]));
    expect(frames).toMatchObject([{ number: 3 }]);
    expect(notes.at(-1)).toMatch(/^Skipped 2 packets that cannot be a frame/);
  });

  it('gives batches of a modest size', async () => {
    const sizes = [];
    const file = pcap(195, Array(10_000).fill(GOOD));
    for await (const batch of readCapture(ReadableStream.from([file]), 'air.pcap')) sizes.push(batch.length);
    expect(sizes).toEqual([4096, 4096, 1808]);
  });
});

describe('pcapng', () => {
  it.each([false, true])('applies the resolution and offset of time, big-endian %s', async (bigEndian) => {
    const { section, declare, option, packet, n } = blocks(bigEndian);
    const file = join(
      section(),
      declare(195, option(2, Buffer.from('wpan0')), option(9, [9])),
      declare(195, option(9, [3]), option(14, n(8, -5))),
      declare(195, option(9, [0x80 | 20])),
      packet(0, 1_700_000_000_123_456_999n, GOOD),
      packet(1, 7001, GOOD),
      packet(2, 3 * 2 ** 19, GOOD),
    );
    expect((await read(file)).frames).toMatchObject([
      { timeUs: 1_700_000_000_123_456, sniffer: 0 },
      { timeUs: 2_001_000, sniffer: 1 },
      { timeUs: 1_500_000, sniffer: 2 },
    ]);
  });

  it('reads every kind of packet block, and skips other blocks and other link types', async () => {
    const { frames, notes } = await read(
      join(
        ng.section(),
        ng.declare(195),
        ng.declare(127),
        ng.block(0x1234, [1, 2, 3]),
        ng.obsolete(0, 55, GOOD),
        ng.packet(1, 66, [1, 2, 3]),
        ng.simple(GOOD),
        ng.packet(0, 2n ** 63n, GOOD),
      ),
    );
    expect(frames.map(({ number, timeUs }) => [number, timeUs])).toEqual([
      [1, 55],
      [3, 66],
      [4, 66],
    ]);
    expect(bytesOf(frames)).toEqual([ACK, ACK, ACK]);
    expect(notes).toContain('Skipped 1 Wi-Fi packet with no IEEE 802.15.4 frame.');
    expect(notes.join()).toContain('no usable time for 2 frames');
  });

  it('starts afresh in each section', async () => {
    const big = blocks(true);
    const { frames } = await read(
      join(
        ng.section(),
        ng.declare(195),
        ng.packet(0, 1, GOOD),
        big.section(),
        big.declare(230),
        big.packet(0, 2, ACK),
      ),
    );
    expect(bytesOf(frames)).toEqual([ACK, ACK]);
    expect(frames).toMatchObject([
      { number: 1, fcs: 'good', sniffer: 0 },
      { number: 2, fcs: 'unchecked', sniffer: 0 },
    ]);
  });

  it.each([
    [0, 0],
    [16, 2],
    [32, 4],
    [4, 4],
  ])('believes an if_fcslen of %i where the frames say nothing', async (stated, size) => {
    const [frame] = dataFrames(1);
    const file = join(
      ng.section(),
      ng.declare(195, ng.option(13, [stated])),
      ng.packet(0, 1, join(frame, Buffer.alloc(size, 9))),
    );
    expect(bytesOf((await read(file)).frames)).toEqual([frame]);
  });

  it("believes a packet's flag for a CRC error", async () => {
    const file = join(ng.section(), ng.declare(230), ng.packet(0, 1, ACK, ng.option(2, int(4, 1 << 24))));
    expect((await read(file)).frames).toMatchObject([{ fcs: 'bad' }]);
  });
});

describe('ZEP', () => {
  const zep = (fields = {}) =>
    emitZep({
      type: 'data',
      version: 2,
      channel: 26,
      device: 7,
      trailer: 'fcs',
      lqi: 255,
      timeUs: null,
      sequence: 1,
      frame: GOOD,
      ...fields,
    });
  const v4 = ipv4(udp(zep()));
  const v6 = ipv6(udp(zep({ version: 1 })));

  it.each([
    ['Ethernet, with padding', 1, ethernet(join(hex('0800'), v4, [0, 0, 0, 0]))],
    ['two VLAN tags', 1, ethernet(join(hex('88a8 0001 8100 0002 86dd'), v6))],
    ['raw IP', 101, v6],
    ['raw IPv4', 228, v4],
    ['an IPv6 extension header', 229, ipv6(join(hex('1100 0104 00000000'), udp(zep())), 0)],
    ['BSD loopback', 0, join(int(4, 30), v6)],
    ['OpenBSD loopback', 108, join(int(4, 2, true), v4)],
    ['Linux cooked', 113, join(Buffer.alloc(14), hex('0800'), v4)],
    ['Linux cooked, version 2', 276, join(hex('86dd'), Buffer.alloc(18), v6)],
    ['another port', 101, ipv4(udp(zep(), 9999))],
  ])('is found in %s', async (_, linkType, packet) => {
    const { frames } = await read(pcap(linkType, [packet]));
    expect(bytesOf(frames)).toEqual([ACK]);
    expect(frames).toMatchObject([{ channel: 26, fcs: 'good', lqi: null }]);
  });

  it('must fit its datagram exactly on any port but its own', async () => {
    const longer = join(zep(), [0]);
    const { frames } = await read(pcap(101, [ipv4(udp(longer, 9999)), ipv4(udp(longer))]));
    expect(frames).toMatchObject([{ number: 2 }]);
  });

  it('numbers devices as sniffers, takes channel 0 as unknown, and reads the TI trailer', async () => {
    const messages = [
      zep(),
      zep({ device: 3, channel: 0 }),
      zep({ trailer: 'ti', frame: join(ACK, hex('c46c')) }),
    ];
    const { frames } = await read(
      pcap(
        101,
        messages.map((message) => ipv4(udp(message))),
      ),
    );
    expect(frames).toMatchObject([
      { sniffer: 0, channel: 26 },
      { sniffer: 1, channel: null },
      { sniffer: 0, rssi: -60, lqi: 108, fcs: 'bad' },
    ]);
  });

  it.each([
    ['the record, when both clocks run', [1000, 1001, 1002], [1000.5, 1001.5, 1002.5], 'record'],
    ['ZEP, when the records run backwards', [1001, 1000, 1002], [1000.5, 1000.75, 1001.5], 'zep'],
    ['the record, when ZEP gives a constant', [1001, 1000, 1002], [1001.5, 1001.5, 1001.5], 'record'],
    ['the record, when ZEP counts from boot', [1001, 1000, 1002], [1, 2, 3], 'record'],
  ])('takes the time from %s', async (_, recordS, zepS, winner) => {
    const records = recordS.map((seconds, i) => ({
      seconds,
      bytes: ipv4(udp(zep({ timeUs: zepS[i] * 1e6 }))),
    }));
    const { frames } = await read(pcap(101, records));
    expect(frames.map(({ timeUs }) => timeUs / 1e6)).toEqual(winner === 'zep' ? zepS : recordS);
  });
});

describe('a file with nothing to give', () => {
  const web = ethernet(join(hex('0800'), ipv4(udp(Buffer.from('EXAMPLE'), 53))));

  it.each([
    [Buffer.alloc(0), 'air.pcap: is empty'],
    [Buffer.from('{"version": 1, "nodes": []}'), 'air.pcap: is not a pcap or pcapng capture'],
    [gzipSync('node,x,y\n1,2,3\n'), 'air.pcap: is not a pcap or pcapng capture'],
    [
      gzipSync(pcap(195, [])).subarray(0, 11),
      'air.pcap: is a gzip file that is cut off; copy or download it again',
    ],
    [pcap(195, []).subarray(0, 20), 'air.pcap, at byte 0: is cut off'],
    [pcap(127, [web]), 'air.pcap: is a capture of Wi-Fi, not of IEEE 802.15.4'],
    [ng.section(), 'air.pcap: is a capture that declares no interface'],
    [
      join(ng.section(), ng.declare(251), ng.declare(147)),
      'air.pcap: is a capture of Bluetooth LE and link type 147, not of IEEE 802.15.4',
    ],
    [pcap(1, [web, web]), 'air.pcap: holds 2 Ethernet packets, but no IEEE 802.15.4 frame in ZEP'],
  ])('is refused with what it holds (%#)', async (file, message) => {
    await expect(read(file)).rejects.toMatchObject({ name: 'InputError', message });
  });

  it.each([195, 283, 1])('is fine if it is an empty capture of link type %i', async (linkType) => {
    expect(await read(pcap(linkType, []))).toEqual({ frames: [], notes: [], warnings: [] });
  });

  it('does not look like a capture if it only starts with line breaks, or is other gzip', () => {
    const heads = [
      Buffer.from('\n\r\r\nnode,x,y\n'),
      gzipSync('node,x,y\n1,2,3\n'),
      hex('1f8bffff'),
      hex(''),
    ];
    expect(heads.filter(looksLikeCapture)).toEqual([]);
  });
});
