import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  damage,
  dataFrame,
  GIVEN_CONTEXTS,
  ip,
  linkBetween,
  runs,
  sendable,
} from '../../../../tests/support/ip-packets';
import { fromHex } from '../../../wire/bytes';
import { formatIpv6, parsePrefix } from '../../../wire/ipv6/address';
import { rplInformation } from '../../../wire/ipv6/options';
import { ipv6Packet } from '../../../wire/ipv6/packet';
import { emitDatagram } from '../../../wire/lowpan/datagram';
import { emitEnvelope } from '../../../wire/lowpan/envelope';
import { splitDatagram, splitRecoverably } from '../../../wire/lowpan/split';
import { daoAck } from '../../../wire/rpl/ack';
import { configuration } from '../../../wire/rpl/configuration';
import { dao } from '../../../wire/rpl/dao';
import { dio } from '../../../wire/rpl/dio';
import { dis } from '../../../wire/rpl/dis';
import { target } from '../../../wire/rpl/target';
import { transit } from '../../../wire/rpl/transit';
import { Trace } from '../../../wire/trace';
import { LowpanLayer } from './layer';
import { REASSEMBLY_TIMEOUT_US, REMEMBERED_US } from './reassembler';
import { summariseFragment, summariseIp } from './summary';

const link = linkBetween('0x0001', '0xbe12');
const udp = (size = 24, fill = 0) => ({
  type: 'udp',
  sourcePort: 5683,
  destinationPort: 5683,
  data: Uint8Array.from({ length: size }, (_, i) => i + fill),
});
const rpl = (message) => ({ type: 'rpl', message });
const between = (payload, more) => ipv6Packet(ip('fd00::2'), ip('fd00::1'), payload, more);
const local = (payload) => ipv6Packet(ip('fe80::ff:fe00:1'), ip('ff02::1a'), payload);
const read = (layer, payload, timeUs = 0) => layer.read(dataFrame(payload), timeUs);
const hear = (layer, packet, on = link) => read(layer, emitDatagram(packet, on));
const rootAt = (dodagId, options = []) => local(rpl(dio({ rank: 256, dodagId: ip(dodagId), options })));
const flat = (fields) => fields.flatMap((field) => [field, ...flat(field.children)]);

function knowingLayer() {
  const layer = new LowpanLayer(GIVEN_CONTEXTS);
  hear(layer, rootAt('fd00::1'));
  return layer;
}

it.each(['', '00', '0802', '48', 'f2'])('leaves a payload that starts with "%s" to others', (hex) => {
  const layer = new LowpanLayer([]);
  expect([read(layer, fromHex(hex)), layer.reread(dataFrame(fromHex(hex)), null)]).toEqual([null, null]);
});

it("derives addresses from the mesh header's ends", () => {
  const mesh = { hopsLeft: 3, originator: '0x0007', finalDestination: '00:12:74:01:00:01:01:01' };
  const { ip: packet } = read(
    new LowpanLayer([]),
    emitEnvelope({ mesh, broadcastSequence: 9, body: fromHex('7e33f712') }),
  );
  expect([packet.source, packet.destination].map(formatIpv6)).toEqual([
    'fe80::ff:fe00:7',
    'fe80::212:7401:1:101',
  ]);
});

describe('fragments', () => {
  const whole = between(udp(200));
  const pieces = splitDatagram(emitDatagram(whole, link), 100, 7);
  const [a, b, c] = pieces;
  const kinds = (...frames) => {
    const layer = knowingLayer();
    return frames
      .map((frame) => read(layer, ...(Array.isArray(frame) ? frame : [frame])).kind)
      .join(' ')
      .replaceAll('fragment', '-');
  };

  it('complete their packet once, as soon as all are there, in any order and with copies', () => {
    fc.assert(
      fc.property(
        sendable,
        fc.boolean(),
        fc.integer({ min: 0, max: 40 }),
        fc.array(fc.nat(), { maxLength: 12 }),
        (sent, recoverable, extra, picks) => {
          const datagram = emitDatagram(sent.packet, sent.link, sent.form);
          const payloads = recoverable
            ? splitRecoverably(datagram, 40 + extra, 1)
            : splitDatagram(datagram, 200 + extra, 1);
          if (payloads.length === 1) return;
          const layer = knowingLayer();
          const missing = new Set(payloads);
          for (const [i, pick] of [...picks, ...payloads.keys(), ...picks].entries()) {
            const payload = payloads[pick % payloads.length];
            const completes = missing.delete(payload) && missing.size === 0;
            const result = layer.read(dataFrame(payload, sent.link), i % 2 ? 1e6 : -1e6);
            if (completes) {
              expect(result).toMatchObject({ ip: sent.packet, reassembled: datagram, fault: null });
            } else expect(result).toEqual({ kind: 'fragment', ip: null, reassembled: null, fault: null });
          }
        },
      ),
      { seed: 4944, numRuns: runs(300) },
    );
  });

  it('time out, whichever way time runs', () => {
    expect(kinds(a, b, [c, REASSEMBLY_TIMEOUT_US])).toBe('- - udp');
    expect(kinds(a, b, [c, REASSEMBLY_TIMEOUT_US + 1])).toBe('- - -');
    expect(kinds(a, b, [c, -REASSEMBLY_TIMEOUT_US - 1])).toBe('- - -');
  });

  it('complete again much later, or when the capture is played again', () => {
    const later = (payloads) => payloads.map((payload) => [payload, REMEMBERED_US + 1]);
    expect(kinds(...pieces, ...later(pieces))).toBe('- - udp - - udp');
    expect(kinds(...pieces, ...later(splitDatagram(emitDatagram(whole, link), 100, 8)), ...pieces)).toBe(
      '- - udp - - udp - - udp',
    );
  });

  it('are not mixed with those of an earlier packet with the same tag', () => {
    const next = between(udp(200, 1));
    for (const earlier of [
      [a, b],
      [a, b, c, c],
    ]) {
      const layer = knowingLayer();
      const results = [...earlier, ...splitDatagram(emitDatagram(next, link), 100, 7)].map((payload) =>
        read(layer, payload),
      );
      expect(results.at(-1).ip).toEqual(next);
    }
  });

  it('are kept apart by sender', () => {
    const layer = knowingLayer();
    for (const payload of [a, b]) read(layer, payload);
    expect(layer.read(dataFrame(c, { ...link, source: '0x0009' }), 0).kind).toBe('fragment');
  });

  it('may overlap where they agree, but not where they differ', () => {
    const smaller = splitDatagram(emitDatagram(whole, link), 60, 7);
    expect(kinds(b, ...smaller.slice(1, 2), ...smaller.slice(3), smaller[0])).toMatch(/^(- )+udp$/);
    expect(kinds(a, b, b.with(20, 0xff), c)).toBe('- - - -');
  });

  it('are dropped when their sender gives up', () => {
    const [first, ...rest] = splitRecoverably(emitDatagram(whole, link), 100, 7);
    expect(kinds(first, ...rest)).toBe('- - udp');
    expect(kinds(first, fromHex('e80700000000'), ...rest)).toBe('- - - -');
  });

  it('may count the first one compressed, as early senders did', () => {
    const datagram = emitDatagram(whole, link, 'hc1');
    const layer = knowingLayer();
    const results = [0, 96, 192].map((offsetBytes) => {
      const fragment = {
        type: offsetBytes ? 'next' : 'first',
        tag: 1,
        datagramBytes: datagram.length,
        offsetBytes,
      };
      return read(layer, emitEnvelope({ fragment, body: datagram.subarray(offsetBytes, offsetBytes + 96) }));
    });
    expect(results.map((result) => result.ip)).toEqual([null, null, whole]);
  });

  it.each([
    ['e010000102aa', 'Fragment: it runs to byte 17 of a datagram of 16'],
    ['e010000100aa', 'Fragment: only the first fragment can start at byte 0'],
    ['c0100001', 'Fragment: it holds no data'],
    ['c01000017e', 'IPHC: ends at byte 1, before the encoding'],
    ['e80100050010aa', 'Fragment: its size is given as 5 bytes, but there are 1'],
  ])('%s is malformed', (hex, detail) => {
    expect(read(knowingLayer(), fromHex(hex)).fault).toEqual({ cause: 'malformed-payload', detail });
  });

  it('are not collected by rereading, which shows the reassembled bytes', () => {
    const layer = knowingLayer();
    for (const payload of pieces) layer.reread(dataFrame(payload), null);
    const results = [c, b, a].map((payload) => read(layer, payload));
    expect(results.map(({ kind }) => kind)).toEqual(['fragment', 'fragment', 'udp']);

    const trace = new Trace(a);
    expect(layer.reread(dataFrame(a), results[2].reassembled, trace)).toEqual(results[2]);
    expect(trace.buffers.map(({ name }) => name)).toEqual(['Frame', 'Reassembled']);
    expect(flat(trace.fields).find(({ name }) => name === 'Data')).toMatchObject({ buffer: 1, length: 200 });
  });

  it('are summarised', () => {
    expect([a, b, fromHex('ea07a0000000'), fromHex('e80700000000')].map(summariseFragment)).toEqual([
      'Start of datagram 7 (248 bytes)',
      'Bytes 112 to 199 of datagram 7 (248 bytes)',
      'Fragments received of datagram 7: 0, 2',
      'Gives up datagram 7',
    ]);
  });
});

describe('a context', () => {
  const data = between(udp());
  const advertising = (prefix) => ({
    type: 'prefix-information',
    prefix: parsePrefix(prefix),
    onLink: false,
    autonomous: true,
    routerAddress: false,
    validLifetimeS: 1,
    preferredLifetimeS: 1,
  });
  const announcing = (id, prefix) => {
    const options = [
      { type: 'context', id, prefix: parsePrefix(prefix), compress: true, lifetimeMinutes: 5 },
    ];
    return local({
      type: 'icmpv6',
      message: {
        type: 'router-advertisement',
        hopLimit: 0,
        flags: 0,
        lifetimeS: 0,
        reachableMs: 0,
        retransmitMs: 0,
        options,
      },
    });
  };

  it('that is unknown is said to be, and is filled in on rereading once it is known', () => {
    const layer = new LowpanLayer([]);
    expect(hear(layer, data).ip).toMatchObject({
      source: ip('::2'),
      addressesKnown: false,
      checksum: 'unverifiable',
    });
    expect(layer.notes()).toEqual([
      '6LoWPAN context 0 is unknown, so addresses lack their prefix in 1 packet. Give the prefix to see them whole.',
    ]);
    hear(layer, rootAt('fd00::1'));
    expect(layer.reread(dataFrame(emitDatagram(data, link)), null).ip).toEqual(data);
    expect(layer.notes()).toEqual([
      '6LoWPAN context 0 is taken to be fd00::/64, from the DODAG ID in a DIO. No checksum confirms it.',
    ]);
  });

  it('that is guessed makes no checksum bad until one has confirmed it', () => {
    const layer = new LowpanLayer([]);
    hear(layer, rootAt('2001:db8::1', [advertising('fd00::/64')]));
    const spoilt = emitDatagram(data, link).with(-1, 0xff);
    expect(read(layer, spoilt).ip.checksum).toBe('unverifiable');
    expect(hear(layer, data).ip).toEqual(data);
    expect(read(layer, spoilt).ip.checksum).toBe('bad');
    expect(layer.notes()).toEqual([
      '6LoWPAN context 0 is taken to be fd00::/64, from the prefix in a DIO. A checksum confirms it.',
    ]);
  });

  it('is not confirmed by a checksum that does not cover it', () => {
    const layer = new LowpanLayer([]);
    hear(layer, rootAt('aaaa::1'));
    hear(layer, between({ type: 'ipv6', packet: local(udp()) }));
    expect(layer.notes()[0]).toMatch(/aaaa::\/64.*No checksum confirms it/);
  });

  it('is told from others by the checksum, under any identifier and for each network', () => {
    const layer = new LowpanLayer([]);
    for (const root of ['aaaa::1', 'fd00::1', '2001:db8:1::1']) hear(layer, rootAt(root));
    const third = ipv6Packet(ip('2001:db8:1::5'), ip('2001:db8:1::6'), udp());
    const other = ipv6Packet(ip('aaaa::5'), ip('aaaa::6'), udp());
    expect(hear(layer, data).ip).toEqual(data);
    expect(hear(layer, third).ip).toEqual(third);
    expect(hear(layer, other, { ...link, contexts: [parsePrefix('aaaa::/64')] }).ip).toEqual(other);
    expect(layer.reread(dataFrame(emitDatagram(data, link)), null).ip).toEqual(data);
  });

  it('that is announced beats a guess, and one that is given beats both', () => {
    const sourceAfter = (layer) => {
      hear(layer, rootAt('fd00::1'));
      hear(layer, announcing(0, 'bbbb::/64'));
      return formatIpv6(hear(layer, data).ip.source);
    };
    const told = new LowpanLayer([{ id: 0, prefix: 'cccc::/64' }]);
    expect([new LowpanLayer([]), told].map(sourceAfter)).toEqual(['bbbb::2', 'cccc::2']);
    expect(told.notes()).toEqual([
      '6LoWPAN context 0 was given as cccc::/64, but no checksum fits that prefix.',
    ]);
  });

  it('that is no prefix is ignored, with a note', () => {
    expect(new LowpanLayer([{ id: 2, prefix: 'plant' }]).notes()).toEqual([
      'What was given for 6LoWPAN context 2 is no prefix like fd00::/64, and was ignored.',
    ]);
  });
});

it('never throws on damaged frames, rereads them alike, and points only at bytes that exist', () => {
  const layer = new LowpanLayer([]);
  const split = fc.constantFrom(
    (datagram) => [datagram],
    (datagram) => splitDatagram(datagram, 200, 1),
    (datagram) => splitRecoverably(datagram, 90, 1),
  );
  const mesh = fc.option(fc.constant({ hopsLeft: 20, originator: '0x0001', finalDestination: '0x0002' }), {
    freq: 2,
  });
  fc.assert(
    fc.property(sendable, split, mesh, damage, (sent, cut, mesh, spoil) => {
      for (const body of cut(emitDatagram(sent.packet, sent.link, sent.form))) {
        const frame = dataFrame(spoil(emitEnvelope({ mesh, body })), sent.link);
        const result = layer.read(frame, 0);
        const trace = new Trace(frame.payload);
        const again = layer.reread(frame, result?.reassembled ?? null, trace);
        expect([again?.kind, again?.fault]).toEqual([result?.kind, result?.fault]);
        expect(again?.ip ? summariseIp(again.ip) : summariseFragment(frame.payload)).not.toMatch(
          /undefined|NaN/,
        );
        const astray = ({ buffer, start, length, value }) =>
          start + length > trace.buffers[buffer].bytes.length || /undefined|NaN/.test(value);
        expect(flat(trace.fields).filter(astray)).toEqual([]);
      }
    }),
    { seed: 8931, numRuns: runs(600) },
  );
});

it('words the tree', () => {
  const payload = emitDatagram(rootAt('fd00::1', [configuration({ objective: 1 })]), link);
  const trace = new Trace(payload);
  new LowpanLayer([]).reread(dataFrame(payload), null, trace);
  const line = ({ name, value }) => `${name}: ${value}`;
  expect(trace.fields.map(line)).toEqual([
    'IPv6, compressed (IPHC): fe80::ff:fe00:1 → ff02::1a',
    'ICMPv6: RPL',
    'DIO: Rank 256, version 240',
  ]);
  expect(flat(trace.fields).map(line)).toEqual(
    expect.arrayContaining([
      'Checksum status: good',
      'Mode of operation: Non-storing (1)',
      'Grounded: yes',
      'DODAG configuration: MRHOF',
    ]),
  );
  expect(flat(trace.fields).find(({ name }) => name === 'DODAG ID')).toMatchObject({
    value: 'fd00::1',
    start: 16,
    length: 16,
  });
});

const route = (more) => rpl(dao({ sequence: 9, options: [target(ip('fd00::2')), transit(more)] }));
it.each([
  ['dio', 'Rank 256, version 240', rootAt('fd00::1')],
  ['dis', 'Asks for DIOs', local(rpl(dis()))],
  ['dao', 'Route to fd00::2 via fd00::3, sequence 9', between(route({ parent: ip('fd00::3') }))],
  ['dao', 'Withdraws the route to fd00::2, sequence 9', between(route({ pathLifetime: 0 }))],
  ['daoack', 'Rejected (130), sequence 9', between(rpl(daoAck({ sequence: 9, status: 130 })))],
  ['udp', 'UDP 5683 → 5683, 24 bytes, fd00::2 → fd00::1', local({ type: 'ipv6', packet: between(udp()) })],
  [
    'udp',
    'UDP 5683 → 5683, 1 byte, fd00::2 → fd00::1, rank error',
    between(udp(1), { headers: [{ type: 'hop-by-hop', options: [rplInformation({ rankError: true })] }] }),
  ],
  [
    'icmpv6',
    'Echo request 4, fd00::2 → fd00::1',
    between({
      type: 'icmpv6',
      message: { type: 'echo-request', identifier: 1, sequence: 4, data: new Uint8Array(0) },
    }),
  ],
  [
    'ipv6',
    'IPsec ESP, 9 bytes, fd00::2 → fd00::1',
    between({ type: 'other', protocol: 50, data: new Uint8Array(9) }),
  ],
])('a packet of kind %s reads "%s"', (kind, line, packet) => {
  const result = hear(knowingLayer(), packet);
  expect([result.kind, summariseIp(result.ip)]).toEqual([kind, line]);
});
