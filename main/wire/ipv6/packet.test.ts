import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { damage, ip, packet, runs } from '../../../tests/support/ip-packets';
import { Trace } from '../trace';
import { emitIpv6Packet } from './emit';
import { rplInformation } from './options';
import { finalDestination, innermost, ipv6Packet, rplInformationOf } from './packet';
import { parseIpv6Packet } from './parse';

const udp = { type: 'udp', sourcePort: 5683, destinationPort: 5683, data: Uint8Array.of(1, 2, 3) };
const plain = (more) => ipv6Packet(ip('fd00::1'), ip('fd00::2'), udp, more);
const reread = (sent) => parseIpv6Packet(emitIpv6Packet(sent));

it('reads back any packet', () => {
  fc.assert(
    fc.property(packet, (sent) => void expect(reread(sent)).toEqual({ packet: sent, fault: null })),
    { seed: 8200, numRuns: runs(300) },
  );
});

it('reads damaged packets alike with and without a trace', () => {
  fc.assert(
    fc.property(packet, damage, (sent, spoil) => {
      const bytes = spoil(emitIpv6Packet(sent));
      expect(parseIpv6Packet(bytes, new Trace(bytes))).toEqual(parseIpv6Packet(bytes));
    }),
    { seed: 8201, numRuns: runs(300) },
  );
});

describe('a checksum', () => {
  it('is bad after any one byte of the addresses or the data changes, and the payload is still read', () => {
    const bytes = emitIpv6Packet(plain());
    for (const at of [...bytes.keys()].filter((at) => (at >= 8 && at < 44) || at >= 48)) {
      const read = parseIpv6Packet(bytes.with(at, bytes[at] ^ 0x10));
      expect(read).toMatchObject({ fault: null, packet: { checksum: 'bad', payload: { type: 'udp' } } });
    }
  });

  it('covers the end of a source route, and so holds from hop to hop', () => {
    const route = { type: 'source-route', segmentsLeft: 1, addresses: [ip('fd00::3')] };
    const first = plain({ headers: [route] });
    const second = plain({
      destination: ip('fd00::3'),
      headers: [{ ...route, segmentsLeft: 0, addresses: [ip('fd00::2')] }],
    });
    expect([first, second].map(finalDestination)).toEqual([ip('fd00::3'), ip('fd00::3')]);
    expect(emitIpv6Packet(first).slice(-5)).toEqual(emitIpv6Packet(second).slice(-5));
  });

  it('is unverifiable behind an unknown routing header, or if bytes are missing', () => {
    const bytes = emitIpv6Packet(
      plain({ headers: [{ type: 'routing', code: 253, segmentsLeft: 0, data: new Uint8Array(4) }] }),
    );
    expect(parseIpv6Packet(bytes).packet.checksum).toBe('good');
    expect(parseIpv6Packet(bytes.with(43, 1)).packet.checksum).toBe('unverifiable');
    expect(parseIpv6Packet(bytes.slice(0, -1))).toMatchObject({
      packet: { checksum: 'unverifiable', payload: { data: Uint8Array.of(1, 2) } },
      fault: 'IPv6: the payload is given as 19 bytes, but there are 18',
    });
  });
});

it('finds the RPL information of a tunnel, and the packet inside', () => {
  const hopByHop = (senderRank) => ({
    headers: [{ type: 'hop-by-hop', options: [rplInformation({ senderRank })] }],
  });
  const inner = plain(hopByHop(1024));
  const tunnel = (more) => reread(plain({ payload: { type: 'ipv6', packet: inner }, ...more })).packet;
  expect(innermost(tunnel())).toEqual(inner);
  expect(rplInformationOf(tunnel(hopByHop(512))).senderRank).toBe(512);
  expect(rplInformationOf(tunnel()).senderRank).toBe(1024);
  expect(rplInformationOf(plain())).toBeNull();
});

it('does not take a piece of a packet for its payload', () => {
  const headers = [{ type: 'fragment', offsetBytes: 8, more: false, identification: 1 }];
  expect(reread(plain({ headers })).packet).toMatchObject({
    headers,
    checksum: null,
    payload: { type: 'other', protocol: 17 },
  });
});

it('stops at deep nesting and long chains of headers', () => {
  let nested = plain();
  for (let i = 0; i < 40; i++) nested = plain({ payload: { type: 'ipv6', packet: nested } });
  expect(reread(nested).fault).toBe('IPv6: more than 8 packets are nested');
  const headers = Array(40).fill({ type: 'destination', options: [] });
  expect(reread(plain({ headers })).fault).toBe(
    'Destination options: there are more than 16 extension headers',
  );
});

it('refuses to emit a value that would spill into another field', () => {
  expect(() => emitIpv6Packet(plain({ flowLabel: 2 ** 20 }))).toThrow(
    'the flow label 1048576 does not fit in 20 bits',
  );
});
