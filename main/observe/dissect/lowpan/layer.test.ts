import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  link,
  udp,
  rpl,
  between,
  local,
  read,
  hear,
  rootAt,
  flat,
  splitTightly,
  knowingLayer,
} from '../../../../tests/support/ip-layer';
import { damage, dataFrame, ip, runs, sendable } from '../../../../tests/support/ip-packets';
import { fromHex } from '../../../wire/bytes';
import { formatIpv6 } from '../../../wire/ipv6/address';
import { rplInformation } from '../../../wire/ipv6/options';
import { emitDatagram } from '../../../wire/lowpan/datagram';
import { emitEnvelope } from '../../../wire/lowpan/envelope';
import { splitRecoverably } from '../../../wire/lowpan/split';
import { daoAck } from '../../../wire/rpl/ack';
import { configuration } from '../../../wire/rpl/configuration';
import { dao } from '../../../wire/rpl/dao';
import { dis } from '../../../wire/rpl/dis';
import { target } from '../../../wire/rpl/target';
import { transit } from '../../../wire/rpl/transit';
import { Trace } from '../../../wire/trace';
import { LowpanLayer } from './layer';
import { summariseFragment, summariseIp } from './summary';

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

it('never throws on damaged frames, rereads them alike, and points only at bytes that exist', () => {
  const layer = new LowpanLayer([]);
  const split = fc.constantFrom(
    (datagram) => [datagram],
    (datagram) => splitTightly(datagram, 40),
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
