import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { NO_DECODING_HINTS } from '../../../shared/model/sniffer';
import { captured, frameToSeal, plainFrame, sixpExchange } from '../../../tests/support/mac-frames';
import { describeWithReference, reference } from '../../../tests/support/needs';
import { SAMPLE_KEYS, sampleFrames } from '../../../tests/support/mac-samples';
import { line, network } from '../../../tests/support/networks';
import { createSimulation } from '../../app/stacks';
import { planProject } from '../../planning/plan-project';
import { fromHex, toHex } from '../../wire/bytes';
import { addressBytes } from '../../wire/ieee802154/address';
import { CcmKey } from '../../wire/ieee802154/ccm';
import { emitFrame, macFrame } from '../../wire/ieee802154/frame';
import { sealFrame } from '../../wire/ieee802154/seal';
import { enhancedBeaconIe } from '../../wire/ieee802154/tsch';
import { emitPacket, parsePacket } from '../../wire/sdn-wise/packet';
import { sixpIe, sixpMessage } from '../../wire/sixtop/message';
import { Trace } from '../../wire/trace';
import { Dissector } from './dissector';
import { summarise } from './summary';

const WITH_KEYS = { ...NO_DECODING_HINTS, keys: SAMPLE_KEYS };
const link = { sequence: 1, destinationPan: 0xabcd, destination: '0x0001', source: '0x0002' };
const back = { destination: '0x0002', source: '0x0001' };
const frameOf = (fields) => emitFrame(macFrame({ type: 'data', ...link, ...fields }));
const flatten = (fields) => fields.flatMap((field) => [field, ...flatten(field.children)]);

function dissectAll(frames, dissector = new Dissector(NO_DECODING_HINTS)) {
  const all = frames.map((bytes, i) => captured(bytes, { number: i + 1 }));
  const decoded = all.map((frame) => dissector.dissect(frame));
  all.forEach((frame, i) => expect(dissector.explain(frame, decoded[i])).toEqual(decoded[i]));
  return decoded;
}

/** What must hold for any bytes at all. */
function checkSafety(dissector, frame) {
  const first = dissector.dissect(frame);
  const trace = new Trace(frame.bytes);
  const again = dissector.explain(frame, first, trace);
  const fields = flatten(trace.fields);
  const outside = fields.filter(
    ({ buffer, start, length }) =>
      !(start >= 0 && length >= 0 && start + length <= trace.buffers[buffer].bytes.length),
  );
  expect(outside).toEqual([]);
  const buffers = trace.buffers.map(({ bytes }) => toHex(bytes));
  const output = JSON.stringify([
    first.fault,
    again.fault,
    summarise(first),
    fields,
    buffers,
    dissector.notes(),
  ]);
  expect(output).not.toMatch(/Internal error|undefined|NaN|\[object/);
  // One published key is a plain count, which a payload may hold by chance.
  const secrets = SAMPLE_KEYS.filter(({ hex }) => !toHex(frame.bytes).includes(hex));
  for (const { hex } of secrets) expect(output).not.toContain(hex);
}

function checkAltered(frames, numRuns) {
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(30), fc.nat(300)), fc.nat(255)), { maxLength: 3 });
  for (const decoding of [NO_DECODING_HINTS, WITH_KEYS]) {
    const dissector = new Dissector(decoding);
    let number = 0;
    fc.assert(
      fc.property(frames, edits, fc.option(fc.nat(127), { freq: 2 }), (original, changes, cut) => {
        const bytes = Uint8Array.from(original.subarray(0, cut ?? undefined));
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        checkSafety(dissector, captured(bytes, { number: ++number, timeUs: number * 10_000 }));
      }),
      { seed: 1, numRuns },
    );
  }
}

describe('kinds and summaries', () => {
  const eb = enhancedBeaconIe({
    asn: 77,
    joinMetric: 1,
    timeslotUs: 10_000,
    slotframes: [{ handle: 0, size: 11, links: [] }],
  });
  const refusal = { type: 'time-correction', correctionUs: -30, nack: true };
  const accepted = { type: 'association-response', shortAddress: '0x0009', status: 0 };

  it.each([
    [frameOf({}), 'keepalive', 'Keep-alive'],
    [fromHex('12002a'), 'ack', 'Acknowledgement of 42: data is waiting'],
    [frameOf({ type: 'ack', headerIes: [refusal] }), 'ack', 'Refusal (NACK) of 1: time correction -30 µs'],
    [
      frameOf({ type: 'beacon', payloadIes: [eb] }),
      'eb',
      'Enhanced beacon: slot 77, join metric 1, slotframe of 11',
    ],
    [
      frameOf({ type: 'command', command: accepted }),
      'command',
      'Association response: accepted, address 0x0009',
    ],
    [frameOf({ type: 'multipurpose' }), 'data', 'Multipurpose frame'],
    [frameOf({ payload: fromHex('0800010002001e55aa') }), 'data', 'Data (Zigbee)'],
    [frameOf({ payload: fromHex('3f01') }), 'data', 'Data (unknown protocol)'],
    [
      frameOf({ payloadIes: [{ type: 'ietf', subId: 1, content: fromHex('00') }] }),
      'sixp',
      '6P (malformed payload)',
    ],
    [fromHex('0701'), 'unknown', 'Unknown (unknown protocol)'],
    [fromHex('41'), 'unknown', 'Frame (not valid IEEE 802.15.4)'],
  ])('%#: $2', (bytes, kind, summary) => {
    const [decoded] = dissectAll([bytes]);
    expect([decoded.kind, summarise(decoded)]).toEqual([kind, summary]);
  });
});

describe('6P answers', () => {
  const sixp = (fields, ends = {}) =>
    frameOf({ ...ends, payloadIes: [sixpIe(sixpMessage({ sequence: 5, ...fields }))] });
  const signal = sixp({ type: 'request', command: 'signal' });
  const answer = { type: 'response', result: 'success', payload: fromHex('01000200') };

  it('are read by the request of the same pair and sequence number', () => {
    const others = [sixp({ ...answer, sequence: 6 }, back), sixp(answer)];
    const add = sixp({ type: 'request', command: 'add', cellCount: 1 });
    const busy = sixp({ type: 'response', result: 'busy' }, back);
    expect(dissectAll([signal, sixp(answer, back), ...others, add, busy]).map(summarise)).toEqual([
      '6P request: signal',
      '6P response to SIGNAL: success',
      '6P response: success, 1 cell',
      '6P response: success, 1 cell',
      '6P request: add 1 cell',
      '6P response to ADD: failed, busy',
    ]);
  });

  it.each([
    [{ fcs: 'bad' }, 'bad-fcs'],
    [{ truncated: true }, 'truncated'],
  ])('owe nothing to a request with %j, which is still shown', (damage, cause) => {
    const dissector = new Dissector(NO_DECODING_HINTS);
    expect(dissector.dissect(captured(signal, damage))).toMatchObject({
      sixp: { command: 'signal' },
      fault: { cause },
    });
    expect(dissector.dissect(captured(sixp(answer, back))).sixp.command).toBeNull();
  });
});

describe('SDN-WISE', () => {
  const header = { net: 1, dst: 1, src: 2, ttl: 100, nextHop: 1 };
  const data = (length) => ({ ...header, body: { type: 'data', payload: new Uint8Array(length - 10) } });
  const carrying = (packet, order, rime = '', ends = {}) =>
    frameOf({ ...ends, payload: fromHex(rime + toHex(emitPacket(packet, order))) });

  it.each(['firmware', 'paper'])(
    'is found at every length in the %s order, with or without Rime',
    (order) => {
      for (let length = 10; length <= 116; length++) {
        for (const rime of ['', '920001000200']) {
          expect(dissectAll([carrying(data(length), order, rime)])[0].sdnWise).toEqual(data(length));
        }
      }
    },
  );

  it('is found after a broadcast Rime header', () => {
    const beacon = { ...header, dst: 0xffff, body: { type: 'beacon', hops: 1, battery: 255 } };
    const dissector = new Dissector(NO_DECODING_HINTS);
    const [decoded] = dissectAll(
      [carrying(beacon, 'firmware', '81000200', { destination: '0xffff' })],
      dissector,
    );
    expect([decoded.kind, summarise(decoded)]).toEqual([
      'sdnbeacon',
      'Beacon from node 0x0002: 1 hop from the sink, battery 100 %',
    ]);
    expect(dissector.notes().join()).toContain("firmware's header order, after a Rime header");
  });

  it('tells OpenPath from OpenPathTSCH', () => {
    const plain = { type: 'openpath', windows: [], path: [1, 2, 3] };
    const cells = [[{ channel: 1, slot: 2 }], [{ channel: 0, slot: 3 }]];
    const tsch = { ...plain, type: 'openpathtsch', uplink: true, slotframe: 11, cells };
    const decoded = dissectAll([plain, tsch].map((body) => carrying({ ...header, body }, 'firmware')));
    expect(decoded.map(({ sdnWise }) => sdnWise.body)).toEqual([plain, tsch]);
    expect(decoded.map(summarise)).toEqual([
      'Open the path 1 → 2 → 3',
      'Open the path 3 → 2 → 1: 1 cell a hop',
    ]);
  });

  it.each(['firmware', 'paper'])('remembers the %s order for a packet that fits both', (order) => {
    const ambiguous = { ...data(20), net: 20, src: 8, dst: 9 };
    const decoded = dissectAll(
      [{ ...data(30), net: 20 }, ambiguous].map((packet) => carrying(packet, order)),
    );
    expect(decoded[1].sdnWise).toEqual(ambiguous);
  });

  it('prevails over a 6LoWPAN dispatch on weak signs only once its dialect is known', () => {
    const weak = carrying({ ...data(0x61), src: 8, nextHop: 9 }, 'paper');
    const kinds = dissectAll([weak, carrying(data(20), 'paper'), weak]).map(({ kind }) => kind === 'sdndata');
    expect(kinds).toEqual([false, true, true]);
  });

  it('is called malformed in a known dialect', () => {
    const broken = frameOf({ payload: fromHex('010e000100020264000102c80100') });
    expect(dissectAll([carrying(data(20), 'firmware'), broken])[1]).toMatchObject({
      kind: 'report',
      fault: { detail: 'SDN-WISE: ends at byte 14, before the neighbour address' },
    });
  });

  it('is read in every frame of the twin', () => {
    const project = network(line(4, 0.8), [{ from: 4, to: 1, deadlineMs: 500 }]);
    const dissector = new Dissector(NO_DECODING_HINTS);
    const kinds = new Set();
    createSimulation(project, planProject(project), 1, (frame) => {
      const { kind, fault } = dissector.dissect(frame);
      kinds.add(fault?.detail ?? kind);
    }).advanceTo(120);
    kinds.delete('keepalive');
    expect([...kinds].sort()).toEqual(['ack', 'config', 'eb', 'openpath', 'report', 'sdnbeacon', 'sdndata']);
  });

  it('gives a rule a readable tree', () => {
    const bytes = frameOf({ ...back, payload: fromHex('0116000200010464000205130002000503010003fe00') });
    const trace = new Trace(bytes);
    const decoded = new Dissector(NO_DECODING_HINTS).explain(
      captured(bytes),
      { asn: null, reassembled: null },
      trace,
    );
    expect(summarise(decoded)).toBe('Rule for node 0x0002: if packet[2] == 5, forward to node 0x0003');
    expect(trace.fields[1].children.map(({ name, value }) => `${name}: ${value}`)).toEqual(
      expect.arrayContaining([
        'Destination: node 0x0002 (0.2)',
        'Condition: packet[2] == 5, two bytes',
        'Action: forward to node 0x0003',
      ]),
    );
  });
});

describe('any bytes', () => {
  it('are safe: random ones', () => {
    checkAltered(fc.uint8Array({ maxLength: 127, size: 'max' }), 500);
  });

  it('are safe: our own frames, cut and altered', () => {
    const key = new CcmKey(fromHex(SAMPLE_KEYS[0].hex));
    const sealed = frameToSeal.map((frame) => {
      const source = frame.source?.length > 6 ? frame.source : '00:00:00:00:00:00:00:01';
      const security = { ...frame.security, keyIndex: SAMPLE_KEYS[0].index };
      return sealFrame({ ...frame, security }, key, addressBytes(source));
    });
    const sixp = sixpExchange.chain(({ request, answer }) => fc.constantFrom(request, answer));
    checkAltered(
      fc.oneof(
        plainFrame.map(emitFrame),
        sealed,
        sixp.map((message) => frameOf({ payloadIes: [sixpIe(message)] })),
      ),
      700,
    );
  });
});

describeWithReference('the reference material', () => {
  const samples = new Map();
  const vectors = () => JSON.parse(readFileSync(reference('wire/sdn-wise-vectors.json'), 'utf8')).vectors;
  const onAir = ({ hex, header }) =>
    frameOf({ payload: fromHex(hex), destination: `0x${header.nxh.toString(16).padStart(4, '0')}` });
  const tally = (name, decoding, of) => {
    const dissector = new Dissector(decoding);
    const counts = {};
    for (const frame of samples.get(name)) {
      const value = of(dissector.dissect(frame));
      if (value) counts[value] = (counts[value] ?? 0) + 1;
    }
    return counts;
  };

  beforeAll(async () => {
    for (const name of readdirSync(reference('samples/captures'))) {
      samples.set(name, await sampleFrames(name));
    }
  });

  it('is safe when cut and altered', () => {
    const files = [...samples.values(), vectors().map((vector) => captured(onAir(vector)))];
    checkAltered(
      fc
        .tuple(fc.constantFrom(...files.keys()), fc.nat())
        .map(([file, i]) => files[file][i % files[file].length].bytes),
      1500,
    );
  });

  it('holds no SDN-WISE, and Zigbee in its two Zigbee captures alone', () => {
    const found = [...samples.keys()].flatMap((name) => {
      const counts = tally(name, WITH_KEYS, ({ sdnWise, fault }) => {
        if (sdnWise || /^(SDN-WISE|Internal)/.test(fault?.detail)) return 'false';
        return fault?.cause === 'zigbee' && 'zigbee';
      });
      return Object.keys(counts).length > 0 ? [[name, counts]] : [];
    });
    expect(found).toEqual([
      ['wireshark-association.pcap.gz', { zigbee: 3 }],
      ['zigbee-join.pcap.gz', { zigbee: 28 }],
    ]);
  });

  it("has each of the Java implementation's packets recognised by itself", () => {
    for (const vector of vectors()) {
      const { value } = parsePacket(fromHex(vector.hex), { headerOrder: 'firmware', tsch: false });
      expect(dissectAll([onAir(vector)])[0].sdnWise, vector.name).toEqual(value);
    }
  });

  it.each([
    ['ieee802154-2015-encrypted.pcapng', 1],
    ['wisun-join-encrypted.pcapng', 473],
  ])('%s decrypts with its key', (name, secured) => {
    const confirmed = ({ mac, fault }) => mac.security && (fault?.cause ?? 'read');
    expect(tally(name, WITH_KEYS, confirmed)).toEqual({ read: secured });
    expect(tally(name, NO_DECODING_HINTS, confirmed)['missing-key']).toBe(
      tally(name, WITH_KEYS, (d) => d.decrypted).true,
    );
  });

  it("has Wi-SUN's RPL and EAPOL reached through MPX", () => {
    const kinds = tally('wisun-join-encrypted.pcapng', WITH_KEYS, ({ kind }) => kind);
    expect(kinds).toMatchObject({ dio: 3, dao: 1, dis: 1, daoack: 1, eapol: 26 });
    expect(kinds.keepalive).toBeUndefined();
  });

  it('has its drafts of 6P named as such', () => {
    const editions = (name) => tally(name, NO_DECODING_HINTS, ({ sixp }) => sixp?.edition);
    expect(editions('openwsn-6tisch-zep.pcapng')).toEqual({ 'early-draft': 7 });
    expect(editions('6top-draft07.pcap')).toEqual({ rfc8480: 17, 'late-draft': 21 });
  });
});
