import { SocketAddress } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ip } from '../../../tests/support/ip-packets';
import { toHex } from '../bytes';
import { addressFromLink, formatIpv6, formatPrefix, linkAddressOf, parseIpv6, parsePrefix } from './address';

describe('addresses as text', () => {
  it('are written as Node writes them, and read back', () => {
    const groups = fc.array(fc.oneof(fc.constant(0), fc.nat(0xffff)), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(groups, (values) => {
        const long = values.map((group) => group.toString(16).padStart(4, '0')).join(':');
        const theirs = new SocketAddress({ address: long, family: 'ipv6' }).address;
        expect(toHex(ip(theirs))).toBe(long.replaceAll(':', ''));
        if (!theirs.includes('.')) expect(formatIpv6(ip(long))).toBe(theirs);
      }),
      { seed: 5952, numRuns: 500 },
    );
  });

  it.each(['', 'fd00', 'fd00:::1', '1::2::3', 'fe80::1%eth0', '10.0.0.1', 'g::'])('refuses "%s"', (text) => {
    expect(parseIpv6(text)).toBeNull();
  });

  it('reads a prefix, and clears the bits past its length', () => {
    expect(formatPrefix(parsePrefix('2001:DB8:ffff::1/36'))).toBe('2001:db8:f000::/36');
    expect(formatPrefix(parsePrefix(' fd00:: '))).toBe('fd00::/64');
    for (const text of ['fd00::/129', 'fd00::/', 'fd00::/-1', 'fd00/64', '/64']) {
      expect(parsePrefix(text)).toBeNull();
    }
  });
});

it.each([
  ['00:12:74:01:00:01:01:01', 'fd00::212:7401:1:101'],
  ['f6:ce:36:0a:9b:ff:00:7e', 'fd00::f4ce:360a:9bff:7e'],
  ['0xbe12', 'fd00::ff:fe00:be12'],
])('the node %s has the address %s', (link, address) => {
  expect(formatIpv6(addressFromLink(link, parsePrefix('fd00::/64')))).toBe(address);
  expect(linkAddressOf(ip(address))).toBe(link);
});
