import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ip, linkBetween, ROOT, runs, sendable } from '../../../tests/support/ip-packets';
import { fromHex, toHex } from '../bytes';
import { formatIpv6 } from '../ipv6/address';
import { rplInformation } from '../ipv6/options';
import { innermost, ipv6Packet, rplInformationOf } from '../ipv6/packet';
import { emitDatagram, parseDatagram } from './datagram';
import { splitDatagram, splitRecoverably } from './split';

const link = linkBetween('0x0001', '0x0002');
const udp = { type: 'udp', sourcePort: 0xf0b1, destinationPort: 0xf0b2, data: new Uint8Array(0) };
const parse = (hex, on = link) => parseDatagram(fromHex(hex.replaceAll(' ', '')), on);

it('reads back any packet in any form', () => {
  fc.assert(
    fc.property(sendable, ({ packet, link, form }) => {
      const read = parseDatagram(emitDatagram(packet, link, form), link);
      expect([read.packet, read.fault]).toEqual([packet, null]);
    }),
    { seed: 6282, numRuns: runs(500) },
  );
});

describe('IPHC', () => {
  it.each([
    ['fe80::ff:fe00:1', 'fe80::ff:fe00:2', '7e33'],
    ['fd00::ff:fe00:1', 'fd00::ff:fe00:9', '7e760009'],
    ['2001:db8:1::ff:fe00:1', 'fd00::7', '7ef5300000000000000007'],
    ['::', 'ff02::1a', '7e4b1a'],
    ['fe80::ff:fe00:1', 'ff05::1:3', '7e3a05010003'],
    ['fe80::ff:fe00:1', 'ff02::1:ff00:2', '7e390201ff000002'],
    ['fe80::ff:fe00:1', 'ff3e:40:fd00::9', '7e3c3e0000000009'],
  ])('is as short as can be from %s to %s', (from, to, header) => {
    expect(toHex(emitDatagram(ipv6Packet(ip(from), ip(to), udp), link).slice(0, -2))).toBe(`${header}f312`);
  });

  it('cannot verify a checksum that was left out, or one over an unknown prefix', () => {
    expect(parse('7e33 f712 aa').packet).toMatchObject({
      checksum: 'unverifiable',
      addressesKnown: true,
      payload: { data: fromHex('aa') },
    });
    const { packet } = parse('7e73 f312 1234', { ...link, contexts: [] });
    expect([formatIpv6(packet.source), packet.addressesKnown, packet.checksum]).toEqual([
      '::ff:fe00:1',
      false,
      'unverifiable',
    ]);
  });

  it('sends an extension header as it is, if it is too long to compress', () => {
    const options = [{ type: 'unknown', code: 0x1e, data: new Uint8Array(255) }];
    const packet = ipv6Packet(ROOT, ROOT, udp, {
      headers: [
        { type: 'hop-by-hop', options: [] },
        { type: 'destination', options },
      ],
    });
    expect(parseDatagram(emitDatagram(packet, link), link).packet).toEqual(packet);
  });

  it.each([
    ['7e34', 'IPHC: a whole destination with a context is reserved'],
    ['7e3d', 'IPHC: multicast mode 1 with a context is reserved'],
    ['7e33 ea', 'NHC: 0xea is no known kind of compressed header'],
    ['7e33', 'NHC: it ends before the next header'],
    ['7e33 ee'.repeat(200), 'IPHC: more than 8 packets are nested'],
    [`7e33${'e700'.repeat(200)}`, 'Destination options: there are more than 16 extension headers'],
    ['f1 8009 7e33', '6LoRH: type 9 is unknown, and cannot be skipped'],
    [`f1${'a10640'.repeat(200)}`, '6LoRH: more than 8 packets are nested'],
  ])('names the fault in case %#', (hex, fault) => {
    expect(parse(hex).fault).toBe(fault);
  });
});

describe('6LoRH', () => {
  const routeOf = ({ destination, headers }) =>
    [destination, ...(headers.find(({ addresses }) => addresses)?.addresses ?? [])].map(formatIpv6);

  it('builds each hop on the one before, and derives the inner destination from the last', () => {
    const hex = 'f1 8003 aaaaaaaaaaaaaaaa 8001 bbbb 8102 cccccccc dddddddd 930501 a10640';
    const { packet, fault } = parse(`${hex} 7e77 f712`);
    const route = ['aaaa:aaaa', 'aaaa:bbbb', 'cccc:cccc', 'dddd:dddd'].map((end) => `fd00::aaaa:aaaa:${end}`);
    expect(fault).toBeNull();
    expect([packet.source, packet.hopLimit, routeOf(packet)]).toEqual([ROOT, 64, route]);
    expect(rplInformationOf(packet)).toEqual(rplInformation({ down: true, senderRank: 256 }));
    expect(innermost(packet)).toMatchObject({ source: ROOT, destination: ip(route[3]) });
    expect(toHex(emitDatagram(packet, link, '6lorh'))).toContain(hex.replaceAll(' ', ''));
  });

  it('ends an upward tunnel at the root, and says if the root is unknown', () => {
    const hex = 'f1 8c05 1e 0280 a307 010203 a306 3f 0203 7e33 f712';
    const { packet } = parse(hex);
    expect(packet).toMatchObject({
      source: ip('fd00::203'),
      destination: ROOT,
      hopLimit: 63,
      addressesKnown: true,
    });
    expect(rplInformationOf(packet)).toMatchObject({
      rankError: true,
      forwardingError: true,
      instance: 30,
      senderRank: 640,
    });
    expect(parse(hex, { ...link, root: null }).packet).toMatchObject({
      source: ip('::203'),
      addressesKnown: false,
    });
  });

  it('ends a downward tunnel with no route at the next hop of the packet inside', () => {
    const { packet } = parse('f1 930501 a10640 8001 0005 7e76 0009 f712');
    expect([packet, innermost(packet)].map(routeOf)).toEqual([['fd00::5'], ['fd00::5', 'fd00::ff:fe00:9']]);
  });

  it('adds the final destination to a route only if it is not its last hop', () => {
    expect(routeOf(parse('f1 8101 0005 0006 7e76 0009 f712').packet).join()).toBe(
      'fd00::ff:fe00:5,fd00::ff:fe00:6,fd00::ff:fe00:9',
    );
    expect(routeOf(parse('f1 8101 0005 0009 7e76 0009 f712').packet).join()).toBe(
      'fd00::ff:fe00:5,fd00::ff:fe00:9',
    );
  });
});

it('refuses to split what cannot be split', () => {
  const datagramOf = (size) =>
    emitDatagram(ipv6Packet(ip('2001::1'), ip('2001::2'), { ...udp, data: new Uint8Array(size) }), link);
  expect(() => splitDatagram(datagramOf(100), 30, 1)).toThrow('30 bytes are too few');
  expect(() => splitDatagram(datagramOf(2000), 100, 1)).toThrow('the datagram size 2048 does not fit');
  expect(() => splitRecoverably(datagramOf(1200), 40, 1)).toThrow('do not fit in 32 fragments');
});
