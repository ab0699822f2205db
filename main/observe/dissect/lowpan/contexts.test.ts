import { describe, expect, it } from 'vitest';
import { link, udp, between, local, read, hear, rootAt } from '../../../../tests/support/ip-layer';
import { dataFrame, ip } from '../../../../tests/support/ip-packets';
import { formatIpv6, parsePrefix } from '../../../wire/ipv6/address';
import { ipv6Packet } from '../../../wire/ipv6/packet';
import { emitDatagram } from '../../../wire/lowpan/datagram';
import { LowpanLayer } from './layer';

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
