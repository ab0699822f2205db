import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { captured, frameToSeal, longAddress, slotNumber } from '../../../../tests/support/mac-frames';
import { fromHex, toHex } from '../../../wire/bytes';
import { addressBytes } from '../../../wire/ieee802154/address';
import { CcmKey } from '../../../wire/ieee802154/ccm';
import { emitFrame, macFrame } from '../../../wire/ieee802154/frame';
import { sealFrame, shortSender } from '../../../wire/ieee802154/seal';
import { enhancedBeaconIe, tschOf } from '../../../wire/ieee802154/tsch';
import { Dissector } from '../dissector';

const KEY = '00112233445566778899aabbccddeeff';
const WRONG = 'ffeeddccbbaa99887766554433221100';
const PAN = 0xabcd;
const node = (id) => `00:12:4b:00:00:00:${toHex([id >> 8])}:${toHex([id & 0xff])}`;
/** An echo request between link-local addresses. */
const PING = fromHex('7b333a8000000000010001');
const COUNTED = { level: 5, frameCounter: 9, asnInNonce: false, keyIndex: 2, keySource: new Uint8Array(0) };
const TSCH = { ...COUNTED, frameCounter: null, asnInNonce: true };

function sealed(fields, { asn = 0, sender = addressBytes(fields.source ?? node(2)), key = KEY } = {}) {
  const base = { type: 'data', sequence: 1, destinationPan: PAN, destination: node(1), source: node(2) };
  const frame = macFrame({ ...base, security: COUNTED, payload: PING, ...fields });
  return sealFrame(frame, new CcmKey(fromHex(key)), sender, asn);
}

function beacon(asn, timeslotUs = 10_000) {
  const payloadIes = [enhancedBeaconIe({ asn, joinMetric: 0, timeslotUs, slotframes: [] })];
  return macFrame({
    type: 'beacon',
    destinationPan: PAN,
    destination: '0xffff',
    source: node(1),
    payloadIes,
  });
}

/** Dissects the frames in order, and checks that each is read alike when it is explained afterwards. */
function dissect(frames, keys = [{ hex: KEY }], addresses = []) {
  const dissector = new Dissector({ keys, addresses, contexts: [] });
  const all = frames.map((frame, i) => captured(frame.bytes ?? frame, { number: i + 1, ...frame.fields }));
  const decoded = all.map((frame) => dissector.dissect(frame));
  all.forEach((frame, i) => expect(dissector.explain(frame, decoded[i])).toEqual(decoded[i]));
  return decoded;
}

const at = (timeUs, bytes) => ({ bytes, fields: { timeUs } });
const outcomes = (decoded) =>
  decoded.map(({ fault, decrypted }) => (decrypted ? 'opened' : (fault?.cause ?? 'clear')));

describe('keys', () => {
  it('open every kind of frame, at every level', () => {
    const frames = frameToSeal.filter((frame) => frame.source !== null && tschOf(frame).asn === null);
    fc.assert(
      fc.property(frames, longAddress, slotNumber, (frame, owner, asn) => {
        const long = frame.source.length > 6 ? frame.source : owner;
        fc.pre(long === frame.source || frame.security.level !== 4 || !frame.security.asnInNonce);
        const bytes = sealFrame(frame, new CcmKey(fromHex(KEY)), addressBytes(long), asn);
        const [{ mac }] = dissect([{ bytes, fields: { asn } }], [{ hex: KEY }], [owner]);
        expect({ ...mac, mic: frame.mic }).toEqual(frame);
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it.each([
    [[], 'missing-key', 'It needs the key with index 2.'],
    [
      [{ hex: KEY, index: 1 }],
      'missing-key',
      'It needs the key with index 2. The keys given have other indexes.',
    ],
    [[{ hex: WRONG, index: 2 }], 'wrong-key', 'It needs the key with index 2. The key given does not fit.'],
  ])('that do not serve are explained: %#', (keys, cause, detail) => {
    expect(dissect([sealed({})], keys)[0]).toMatchObject({
      kind: 'data',
      ip: null,
      fault: { cause, detail },
    });
  });

  it('are tried in turn', () => {
    const keys = [{ hex: WRONG }, { hex: KEY }];
    const decoded = dissect([sealed({}), sealed({}, { key: WRONG }), sealed({})], keys);
    expect(decoded.map(({ kind }) => kind)).toEqual(['icmpv6', 'icmpv6', 'icmpv6']);
  });

  it('are not needed for a frame that is only authenticated', () => {
    const frames = [sealed({ security: { ...COUNTED, level: 2 } }), sealed({ payload: new Uint8Array(0) })];
    for (const keys of [[], [{ hex: WRONG }]]) {
      expect(dissect(frames, keys)).toMatchObject([
        { kind: 'icmpv6', fault: null },
        { kind: 'keepalive', fault: null },
      ]);
    }
  });

  it('are not tried on the security of 2003', () => {
    expect(outcomes(dissect([fromHex('498801cdab010002000100000000aabbccdd')]))).toEqual([
      'unsupported-security',
    ]);
  });
});

describe('the long address behind a short one', () => {
  const frame = sealed({ source: '0x0007' }, { sender: addressBytes(node(7)) });
  const plain = (fields) => emitFrame(macFrame({ type: 'data', destinationPan: PAN, ...fields }));

  it('is asked for, and taken from the user', () => {
    expect(dissect([frame])[0].fault.detail).toContain('the long address of 0x0007');
    expect(outcomes(dissect([frame], undefined, [node(5), node(7)]))).toEqual(['opened']);
  });

  it('is found among those heard, though not in a damaged frame', () => {
    const heard = plain({ destination: '0xffff', source: node(7) });
    const damaged = { bytes: heard, fields: { fcs: 'bad' } };
    expect(outcomes(dissect([damaged, frame, heard, frame]))).toEqual([
      'bad-fcs',
      'missing-address',
      'clear',
      'opened',
    ]);
  });

  it('is learned from an association, which leaves the key to blame', () => {
    const command = { type: 'association-response', shortAddress: '0x0007', status: 0 };
    const association = plain({ type: 'command', destination: node(7), source: node(1), command });
    expect(outcomes(dissect([association, frame], [{ hex: WRONG }]))).toEqual(['clear', 'wrong-key']);
  });

  it('is not needed by the short form of the TSCH nonce', () => {
    const bytes = sealed(
      { source: '0x0007', security: TSCH },
      { sender: shortSender(PAN, '0x0007'), asn: 77 },
    );
    expect(outcomes(dissect([{ bytes, fields: { asn: 77 } }]))).toEqual(['opened']);
  });
});

describe('the slot number', () => {
  const inSlot = (asn, fields = {}) => sealed({ security: TSCH, ...fields }, { asn });

  it('is missing until a beacon gives it', () => {
    const decoded = dissect([at(0, inSlot(990)), at(1e5, emitFrame(beacon(1000))), at(6e5, inSlot(1050))]);
    expect(outcomes(decoded)).toEqual(['missing-asn', 'clear', 'opened']);
    expect(decoded[2].asn).toBe(1050);
  });

  it('is followed through 250 ms of jitter and a drifting clock, with no further beacon', () => {
    const lateUs = fc.sample(fc.nat(250_000), { seed: 1, numRuns: 200 });
    const slots = lateUs.map((_, i) => 5000 + 700 * (i + 1));
    const frames = slots.map((asn, i) => at((asn - 5000) * 10_020 + lateUs[i], inSlot(asn)));
    const decoded = dissect([emitFrame(beacon(5000)), ...frames]);
    expect(decoded.slice(1).map(({ asn }) => asn)).toEqual(slots);
  });

  it('takes the length of a slot from the beacon, or from the time between two', () => {
    const frame = at(9000 * 15_000, inSlot(9000));
    expect(outcomes(dissect([emitFrame(beacon(0, 15_000)), frame])).at(-1)).toBe('opened');
    const misleading = [0, 400].map((asn) => at(asn * 15_000, emitFrame(beacon(asn))));
    expect(outcomes(dissect([...misleading, frame])).at(-1)).toBe('opened');
  });

  it('is blamed only once the key has fitted', () => {
    const frames = [emitFrame(beacon(1000)), inSlot(9000), inSlot(1001), inSlot(9000)];
    expect(outcomes(dissect(frames))).toEqual(['clear', 'wrong-key', 'opened', 'missing-asn']);
  });

  it('opens an acknowledgement that names no sender', () => {
    const ack = (sequence, sender) =>
      sealed(
        { type: 'ack', sequence, source: null, destination: node(2), security: TSCH },
        { asn: 1003, sender },
      );
    const frames = [
      inSlot(1003, { ackRequest: true }),
      ack(1, addressBytes(node(1))),
      ack(9, addressBytes(node(99))),
    ];
    const decoded = dissect([emitFrame(beacon(1000)), ...frames]);
    expect(outcomes(decoded)).toEqual(['clear', 'opened', 'opened', 'missing-address']);
  });
});

describe('a wrong key', () => {
  function run(keys, frameOf, count) {
    let trials = 0;
    const unseal = CcmKey.prototype.unseal;
    CcmKey.prototype.unseal = function (...args) {
      trials++;
      return unseal.apply(this, args);
    };
    try {
      const dissector = new Dissector({ keys, addresses: [], contexts: [] });
      dissector.dissect(captured(emitFrame(beacon(1000))));
      const opened = Array.from(
        { length: count },
        (_, i) => dissector.dissect(captured(frameOf(i))).decrypted,
      );
      return { trials, opened };
    } finally {
      CcmKey.prototype.unseal = unseal;
    }
  }
  const from = (id, key = KEY, asn = 1000) => sealed({ security: TSCH, source: node(id) }, { asn, key });

  it('costs few trials a frame', () => {
    const frames = [2, 3, 4, 5].map((id) => from(id));
    expect(run([{ hex: WRONG }], (i) => frames[i % 4], 4000).trials).toBeLessThan(2 * 4000);
  });

  it('costs a bounded number when every sender is new', () => {
    const frames = Array.from({ length: 500 }, (_, id) => from(id));
    const keys = Array.from({ length: 32 }, () => ({ hex: WRONG }));
    expect(run(keys, (i) => frames[i], 500).trials).toBeLessThan(110_000);
  });

  it("at one node does not stop the search for another's slot", () => {
    const frames = [from(2, WRONG), from(3, KEY, 1010), from(2, WRONG), from(3, KEY, 1020)];
    const { opened } = run([{ hex: KEY }], (i) => frames[i % 4], 400);
    expect(opened).toEqual(opened.map((_, i) => i % 2 === 1));
  });
});
