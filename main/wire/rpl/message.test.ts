import { describe, expect, it } from 'vitest';
import { ip } from '../../../tests/support/ip-packets';
import { fromHex, toHex } from '../bytes';
import { emitIpv6Packet, emitPayload } from '../ipv6/emit';
import { ipv6Packet, rplMessageOf } from '../ipv6/packet';
import { parseIpv6Packet } from '../ipv6/parse';
import { daoAck } from './ack';
import { configuration } from './configuration';
import { dao } from './dao';
import { dio } from './dio';
import { compareLollipop, LOLLIPOP_START, nextLollipop } from './lollipop';
import { target } from './target';

const packetOf = (message, from = 'fd00::1', to = 'fd00::4') =>
  ipv6Packet(ip(from), ip(to), { type: 'rpl', message });
const reread = (message) => parseIpv6Packet(emitIpv6Packet(packetOf(message)));
const hexOf = (...packet) => toHex(emitPayload(packetOf(...packet)));

it('carries the via option of a P-DAO without knowing it', () => {
  const via = { type: 'unknown', code: 0x0f, data: fromHex('0000ff1e8201000200030004') };
  const message = dao({
    sequence: 0xf1,
    ackRequested: true,
    projected: true,
    options: [target(ip('fd00::5')), via],
  });
  expect(hexOf(message)).toBe(`9b02d63300a000f105120080${toHex(ip('fd00::5'))}0f0c${toHex(via.data)}`);
  expect(rplMessageOf(reread(message).packet)).toEqual(message);
  expect(hexOf(daoAck({ sequence: 0xf1, projected: true }), 'fd00::2', 'fd00::1')).toBe('9b0379740040f100');
});

it('lays out a DCO and its acknowledgement as RFC 9009 does', () => {
  const fields = { instance: 30, status: 195, sequence: 7, dodagId: null, options: [] };
  expect(hexOf({ ...fields, type: 'dco', ackRequested: true })).toMatch(/^9b07....1e80c307$/);
  expect(hexOf({ ...fields, type: 'dco-ack', projected: false })).toMatch(/^9b08....1e0007c3$/);
});

it("keeps a target's owner apart from its prefix", () => {
  const message = dao({
    sequence: 1,
    options: [{ ...target(ip('fd00::'), 64), owner: fromHex('0102030405060708') }],
  });
  expect(hexOf(message)).toMatch(/05120140fd000000000000000102030405060708$/);
  expect(rplMessageOf(reread(message).packet)).toEqual(message);
});

describe('a malformed message', () => {
  const base = dio({ rank: 512, dodagId: ip('fd00::1'), options: [configuration()] });

  it.each([
    [8, '4000', 'DIO: option 8 (Prefix information): ends at byte 2, before the valid lifetime'],
    [5, '0081', 'DIO: option 5 (Target): the target claims 129 bits'],
    [5, '0080fd00', 'DIO: option 5 (Target): a target of 128 bits cannot take 2 bytes'],
    [2, '07000004ff', 'DIO: option 2 (Metric container): the metric needs 4 bytes, but 1 are left'],
  ])('keeps its base and the options before option %i', (code, hex, fault) => {
    const read = reread({
      ...base,
      options: [...base.options, { type: 'unknown', code, data: fromHex(hex) }, configuration()],
    });
    expect(read.fault).toBe(fault);
    expect(rplMessageOf(read.packet)).toEqual(base);
  });

  it('is no DIO if its base is cut short', () => {
    const read = reread({ type: 'unknown', code: 1, data: new Uint8Array(3) });
    expect(read.fault).toBe('DIO: ends at byte 7, before the rank');
    expect(read.packet.payload).toMatchObject({ type: 'other', protocol: 58 });
  });
});

describe('lollipop counters', () => {
  it.each([
    [240, 5, 'newer'],
    [250, 5, 'older'],
    [0, 255, 'newer'],
    [2, 126, 'newer'],
    [7, 7, 'same'],
    [10, 27, 'incomparable'],
    [128, 255, 'incomparable'],
  ])('%i beside %i is %s', (a, b, order) => {
    expect(compareLollipop(a, b)).toBe(order);
  });

  it('are newer for 16 steps, and no longer, all along their way', () => {
    const way = [128];
    while (way.length < 420) way.push(nextLollipop(way.at(-1)));
    expect(way.slice(112, 114)).toEqual([LOLLIPOP_START, 241]);
    expect([way[128], way[255], way[256]]).toEqual([0, 127, 0]);
    for (let at = 0; at < 400; at++) {
      for (let steps = 1; steps <= 16; steps++) {
        expect([
          compareLollipop(way[at + steps], way[at]),
          compareLollipop(way[at], way[at + steps]),
        ]).toEqual(['newer', 'older']);
      }
      expect(compareLollipop(way[at + 17], way[at])).not.toBe('newer');
    }
  });
});
