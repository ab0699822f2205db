import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodingSchema, snifferSchema } from '../../shared/model/sniffer';
import {
  readDecoding,
  readSniffer,
  ZEP_ADDRESS,
  type DecodingDraft,
  type SnifferDraft,
} from './dialog-entry';

const KEY = '000102030405060708090a0b0c0d0eff';
const read = (draft: Partial<DecodingDraft>) =>
  readDecoding({ keys: [], contexts: [], addresses: [], ...draft });
const sniffer = (draft: Partial<SnifferDraft>) =>
  readSniffer({
    type: 'connect',
    path: '',
    baud: '',
    address: '',
    protocol: undefined,
    channel: '',
    ...draft,
  });

describe('keys and contexts', () => {
  it.each([
    ` 0X${KEY.toUpperCase()} `,
    '00:01:02:03:04:05:06:07:08:09:0A:0B:0C:0D:0E:FF',
    '00010203 04050607-08090a0b 0c0d0eff',
    '{ 0x0, 0x1, 0x2, 0x3, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09, 0xa, 0xb, 0xC, 0x0d, 0x0e, 0xff }',
  ])('reads the key %s', (hex) => {
    expect(read({ keys: [{ hex, index: ' 3' }] }).keys).toEqual([{ hex: KEY, index: 3 }]);
  });

  it('names the key that is wrong without quoting it, even if it was pasted as the index', () => {
    const blank = { hex: '', index: '' };
    expect(() => read({ keys: [blank, { hex: KEY.slice(1), index: '' }] })).toThrow(
      /^Key 2 needs 32 hexadecimal digits, and has 31\.$/,
    );
    expect(() => read({ keys: [{ hex: KEY, index: KEY }] })).toThrow(
      /^Key 1’s index must be a whole number from 0 to 255\.$/,
    );
  });

  it('completes prefixes, spells addresses as the decoder does, and skips empty rows', () => {
    const contexts = [
      { id: '1', prefix: ' FD00:: ' },
      { id: '', prefix: '' },
    ];
    expect(read({ contexts, addresses: [{ hex: '0x00124B0001020304' }] })).toEqual({
      keys: [],
      contexts: [{ id: 1, prefix: 'fd00::/64' }],
      addresses: ['00:12:4b:00:01:02:03:04'],
    });
  });

  it.each(['fd00', 'fd00::/129', 'fd00:::/64', '10.0.0.0/8'])('refuses the prefix %s', (prefix) => {
    expect(() => read({ contexts: [{ id: '0', prefix }] })).toThrow('Context 0 needs an IPv6 prefix');
  });

  it('gives the application only what it accepts', () => {
    const separator = fc.constantFrom('', ' ', ':', '-', ', 0x');
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 16, maxLength: 16 }), separator, (bytes, between) => {
        const pairs = [...bytes].map((byte) => byte.toString(16).padStart(2, '0'));
        const decoding = read({ keys: [{ hex: pairs.join(between), index: '' }] });
        expect(decodingSchema.parse(decoding).keys[0]!.hex).toBe(pairs.join(''));
      }),
      { seed: 3 },
    );
  });
});

describe('sniffers', () => {
  it.each([
    ['9000', '127.0.0.1'],
    [':9000', '127.0.0.1'],
    [' gateway.example:9000 ', 'gateway.example'],
    ['[::1]:9000', '::1'],
  ])('reads the address %s', (address, host) => {
    expect(snifferSchema.parse(sniffer({ address })).endpoint).toEqual({ type: 'connect', host, port: 9000 });
  });

  it('listens on loopback, and drops the fields that its form hides', () => {
    expect(sniffer({ type: 'listen', address: ZEP_ADDRESS, channel: 'x', protocol: 'nrf' })).toEqual({
      endpoint: { type: 'listen', host: '127.0.0.1', port: 17_754 },
    });
  });

  it('says what is missing', () => {
    expect(() => sniffer({ type: 'serial' })).toThrow('Choose a port');
    expect(() => sniffer({ address: 'gateway' })).toThrow('a host and a port');
    expect(() => sniffer({ address: '70000' })).toThrow('The port must be');
  });
});
