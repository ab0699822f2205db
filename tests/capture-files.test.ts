import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { looksLikeCapture, openCapture } from '../main/formats/capture/read';
import { PcapngWriter } from '../main/formats/capture/write';
import { toHex } from '../main/wire/bytes';
import type { CapturedFrame } from '../main/wire/captured-frame';
import { collect } from './support/capture-bytes';
import { reference } from './support/needs';
import { scratchDirectory } from './support/product';
import { describeWithTshark, tsharkFields } from './support/tshark';

const FOLDER = reference('samples/captures');
const SAMPLES = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const sample = (name: string) => join(FOLDER, name);
const framesOf = async (path: string) => (await collect(openCapture(path))).frames;

const FIELDS = [
  'frame.number',
  'frame.time_epoch',
  'frame.len',
  'frame.protocols',
  'wpan.fcs',
  'wpan.fcs_ok',
  'wpan-tap.length',
  'wpan-tap.ch_num',
  'wpan-tap.rss',
  'wpan-tap.lqi',
  'wpan-tap.asn',
  'zep.length',
  'zep.channel_id',
  'zep.time',
];
const numberOr = (text: string) => (text === '' ? null : Number(text));

/** What tshark makes of each frame. The layers above are switched off, for speed. */
function tsharkFrames(path: string, hasFcs: (verdict: string) => boolean) {
  const rows = tsharkFields(path, FIELDS, ['--disable-protocol', '6lowpan', '-E', 'occurrence=f']);
  return rows
    .filter((row) => row[3].includes('wpan'))
    .map(
      ([
        number,
        time,
        sent,
        ,
        fcs,
        fcsOk,
        tapBytes,
        channel,
        rssi,
        lqi,
        asn,
        zepBytes,
        zepChannel,
        zepTime,
      ]) => {
        const verdict = fcs === '' ? 'unchecked' : fcsOk === '1' ? 'good' : 'bad';
        return {
          number: Number(number),
          timeUs: Number(time.replace('.', '').slice(0, -3)),
          length: Number(zepBytes || sent) - Number(tapBytes) - (hasFcs(verdict) ? 2 : 0),
          fcs: verdict,
          channel: numberOr(channel || zepChannel),
          rssi: numberOr(rssi),
          lqi: numberOr(lqi),
          asn: numberOr(asn),
          zepTime,
        };
      },
    );
}

const factsOf = ({ number, timeUs, bytes, fcs, channel, rssi, lqi, asn }: CapturedFrame) => ({
  number,
  timeUs,
  length: bytes.length,
  fcs,
  channel,
  rssi,
  lqi,
  asn,
});

/** Names the first frame that differs, which is far quicker than a diff of thousands. */
function expectSame(actual: object[], expected: object[]) {
  const first = actual.findIndex((item, i) => JSON.stringify(item) !== JSON.stringify(expected[i]));
  expect(actual[first]).toEqual(expected[first]);
  expect(actual.length).toBe(expected.length);
}

const NO_FCS = ['linux-wpan-multihop-fragments.pcap', 'wisun-join-encrypted.pcapng'];

/** Where we read a file otherwise than tshark, and why. Each turns tshark's frame into ours. */
const DIFFERENCES = {
  // The last two bytes are a TI trailer with no verdict. tshark takes them for a wrong FCS.
  'contiki-zolertia-bad-fcs.pcap': (_, { rssi, lqi }) => {
    expect(rssi).toSatisfy((dbm) => dbm > -100 && dbm < -20);
    return { fcs: 'unchecked', rssi, lqi };
  },
  // Most frames have no FCS. The zeros at their end are padding of an option, which their ICMPv6 checksums cover.
  'finterop-zero-fcs.pcap': ({ fcs, length }) => fcs === 'bad' && { fcs: 'unchecked', length: length + 2 },
  // Each frame has a length byte and no FCS.
  'wireshark-association.pcap.gz': ({ length }) => ({ fcs: 'unchecked', length: length + 1 }),
  // The sniffer gives channel 0 because it does not know the channel.
  'wireshark-6lowpan-zep.pcap': ({ channel }) => channel === 0 && { channel: null },
  // The fractions of the records' times are nonsense, so the time is ZEP's. tshark cuts off where we round.
  'riot-iotlab-2node-zep.pcap.gz': ({ zepTime }) => {
    const [whole, nanoseconds] = zepTime.replace(' UTC', '').split('.');
    return { timeUs: Date.parse(`${whole} UTC`) * 1000 + Math.round(Number(nanoseconds) / 1000) };
  },
};

describeWithTshark('the sample captures', () => {
  it.each(SAMPLES)('%s gives the frames that tshark finds', async (name) => {
    expect(looksLikeCapture(readFileSync(sample(name)).subarray(0, 4096))).toBe(true);
    const { frames, warnings } = await collect(openCapture(sample(name)));
    const expected = tsharkFrames(sample(name), () => !NO_FCS.includes(name)).map((theirs, i) => ({
      ...theirs,
      ...DIFFERENCES[name]?.(theirs, frames[i]),
      zepTime: undefined,
    }));
    expect(frames.length).toBeGreaterThan(0);
    expectSame(frames.map(factsOf), expected);
    expect([warnings, frames.filter(({ truncated }) => truncated)]).toEqual([[], []]);
  });
});

describeWithTshark("files made by Wireshark's tools", () => {
  const COOJA = sample('contiki-ng-rpl-nonstoring-coap.pcap');
  const ZEP = sample('openmote-sniffer-zep-rawip.pcap');
  const TAP = sample('wireshark-rfrag-tap.pcapng');
  const ZOLERTIA = sample('contiki-zolertia-bad-fcs.pcap');
  const plain = (frames: CapturedFrame[]) => frames.map((frame) => ({ ...frame, bytes: toHex(frame.bytes) }));

  function edited(path: string, ...flags: string[]) {
    const output = join(scratchDirectory(), 'edited');
    execFileSync('editcap', [...flags, path, output]);
    return output;
  }

  it.each(['pcapng', 'nsecpcap', 'modpcap'])('give the same frames as %s', async (format) => {
    for (const path of [COOJA, ZEP]) {
      expectSame(plain(await framesOf(edited(path, '-F', format))), plain(await framesOf(path)));
    }
  });

  it.each([
    [COOJA, 40, 0],
    [ZEP, 120, 40 + 8 + 32],
    [TAP, 140, 100],
  ])('give the beginning of each frame under a snapshot length (%#)', async (path, snapLength, headers) => {
    const room = snapLength - headers;
    const expected = (await framesOf(path)).map((frame) => ({
      ...frame,
      bytes: frame.bytes.subarray(0, room),
      fcs: frame.bytes.length + 2 > room ? 'unchecked' : frame.fcs,
      truncated: frame.bytes.length > room,
    }));
    expect(new Set(expected.map(({ truncated }) => truncated)).size).toBe(2);
    expectSame(plain(await framesOf(edited(path, '-s', String(snapLength)))), plain(expected));
  });

  it('keep the convention of each interface when merged, or joined end to end', async () => {
    const parts = [COOJA, ZEP, ZOLERTIA, sample('zigbee-join.pcap.gz')];
    const [merged, joined] = ['merged', 'joined'].map((name) => join(scratchDirectory(), name));
    execFileSync('mergecap', ['-a', '-I', 'none', '-w', merged, ...parts]);
    writeFileSync(joined, Buffer.concat(parts.map((path) => readFileSync(edited(path, '-F', 'pcapng')))));
    const content = (frames) => plain(frames).map((frame, i) => ({ ...frame, number: i, sniffer: 0 }));
    const expected = content((await Promise.all(parts.map(framesOf))).flat());
    for (const path of [merged, joined]) expectSame(content(await framesOf(path)), expected);
    expect(new Set((await framesOf(merged)).map(({ sniffer }) => sniffer)).size).toBe(parts.length);
  });
});

describeWithTshark('a file that we write', () => {
  let path: string;
  let frames: CapturedFrame[];
  beforeAll(async () => {
    path = join(scratchDirectory(), 'written.pcapng');
    frames = (await framesOf(sample('contiki-ng-rpl-nonstoring-coap.pcap'))).map((frame, i) => ({
      ...frame,
      fcs: ['good', 'bad', 'unchecked'][i % 3],
      channel: 11 + (i % 16),
      rssi: i % 2 === 0 ? null : -30 - (i % 70),
      lqi: i % 256,
      asn: 2 ** 39 + i,
      sniffer: i % 4,
    }));
    const writer = new PcapngWriter(path);
    for (const frame of frames) writer.write(frame);
    writer.close();
  });

  it('gives tshark every fact of every frame', () => {
    const theirs = tsharkFrames(path, (verdict) => verdict !== 'unchecked');
    expectSame(
      theirs.map((frame) => ({ ...frame, zepTime: undefined })),
      frames.map(factsOf),
    );
  });

  it('has an interface for each sniffer, and nothing malformed', () => {
    const rows = tsharkFields(path, ['frame.interface_name', '_ws.malformed']);
    expect(rows).toEqual(frames.map(({ sniffer }) => [`sniffer ${sniffer + 1}`, '']));
  });
});
