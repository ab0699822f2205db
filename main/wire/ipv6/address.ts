import { isIPv6 } from 'node:net';
import type { Address } from '../../../shared/model/packets';
import { fromHex, hexByteAt, toHex, type ByteReader } from '../bytes';

/** Sixteen bytes. One that was parsed may be a view of its frame: to keep it, copy or format it. */
export type Ipv6Address = Uint8Array;
export const ADDRESS_BYTES = 16;

export interface Prefix {
  /** Bits past the length are as they were sent. */
  address: Ipv6Address;
  bits: number;
}

/** What precedes a short address in its interface identifier (RFC 6282, 3.2.2). */
export const SHORT_ID_HEAD = Uint8Array.of(0, 0, 0, 0xff, 0xfe, 0);
const UNIVERSAL_BIT = 0x02;

/** RFC 5952, 4: the first of the longest runs of zeros becomes `::`. */
export function formatIpv6(address: Ipv6Address): string {
  const groups: string[] = [];
  let [run, longest, end] = [0, 1, 0];
  for (let i = 0; i < ADDRESS_BYTES; i += 2) {
    const group = ((address[i] ?? 0) << 8) | (address[i + 1] ?? 0);
    groups.push(group.toString(16));
    run = group === 0 ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, groups.length];
  }
  if (end === 0) return groups.join(':');
  return `${groups.slice(0, end - longest).join(':')}::${groups.slice(end).join(':')}`;
}

/** Null if the text is no address. */
export function parseIpv6(text: string): Ipv6Address | null {
  if (!isIPv6(text) || text.includes('%')) return null;
  const digitsOf = (group: string): string =>
    group.includes('.') ? toHex(Uint8Array.from(group.split('.'), Number)) : group.padStart(4, '0');
  const [head = '', tail = ''] = text
    .split('::')
    .map((side) => side && side.split(':').map(digitsOf).join(''));
  return fromHex(head.padEnd(2 * ADDRESS_BYTES - tail.length, '0') + tail);
}

export function formatPrefix({ address, bits }: Prefix): string {
  return `${formatIpv6(address)}/${bits}`;
}

/** Reads `fd00::/64`; without a length it is 64. Null if the text is no prefix. */
export function parsePrefix(text: string): Prefix | null {
  const [, written = '', length = '64'] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  const address = parseIpv6(written);
  return address && Number(length) <= 128 ? prefixOf(address, Number(length)) : null;
}

/** A copy of the first bits. */
export function prefixOf(source: Uint8Array, bits: number): Prefix {
  const address = new Uint8Array(ADDRESS_BYTES);
  applyPrefix(address, { address: source, bits });
  return { address, bits };
}

/** Overwrites the first bits of `address`. */
export function applyPrefix(address: Ipv6Address, prefix: Prefix): void {
  for (let i = 0, left = prefix.bits; left > 0; i++, left -= 8) {
    const kept = left >= 8 ? 0 : 0xff >> left;
    address[i] = ((prefix.address[i] ?? 0) & ~kept) | ((address[i] ?? 0) & kept);
  }
}

/** How many bytes two addresses share at their start. */
export function sharedBytes(a: Ipv6Address, b: Ipv6Address): number {
  let count = 0;
  while (count < ADDRESS_BYTES && a[count] === b[count]) count++;
  return count;
}

export function sameIpv6(a: Ipv6Address, b: Ipv6Address): boolean {
  return sharedBytes(a, b) === ADDRESS_BYTES;
}

export function isMulticast(address: Ipv6Address): boolean {
  return address[0] === 0xff;
}

export function isLinkLocal(address: Ipv6Address): boolean {
  return address[0] === 0xfe && ((address[1] ?? 0) & 0xc0) === 0x80;
}

/** The address that a node forms from its link address (RFC 4944, 6; RFC 6282, 3.2.2). */
export function addressFromLink(link: Address, prefix?: Prefix): Ipv6Address {
  const address = new Uint8Array(ADDRESS_BYTES);
  if (link.startsWith('0x')) {
    address.set(SHORT_ID_HEAD, 8);
    address[14] = hexByteAt(link, 2);
    address[15] = hexByteAt(link, 4);
  } else {
    address[8] = hexByteAt(link, 0) ^ UNIVERSAL_BIT;
    for (let i = 1; i < 8; i++) address[8 + i] = hexByteAt(link, 3 * i);
  }
  if (prefix) applyPrefix(address, prefix);
  return address;
}

/** Two or eight bytes, the most significant first. */
export function formatLinkAddress(bytes: Uint8Array): Address {
  return bytes.length === 2 ? `0x${toHex(bytes)}` : toHex(bytes).replace(/..(?!$)/g, '$&:');
}

/** The reverse of `addressFromLink`. OpenWSN does not invert the universal bit, so its result is off by that. */
export function linkAddressOf(address: Ipv6Address): Address {
  if (SHORT_ID_HEAD.every((byte, i) => address[8 + i] === byte)) {
    return formatLinkAddress(address.subarray(14));
  }
  return formatLinkAddress(address.subarray(8).map((byte, i) => (i === 0 ? byte ^ UNIVERSAL_BIT : byte)));
}

export function readAddress(reader: ByteReader, field: string): Ipv6Address {
  const address = reader.bytes(ADDRESS_BYTES, field);
  reader.trace?.show(formatIpv6(address));
  return address;
}

/** An address of which only the last bytes are sent. The others are those of `reference`. */
export function readSuffix(
  reader: ByteReader,
  count: number,
  reference: Ipv6Address,
  field: string,
): Ipv6Address {
  const address = new Uint8Array(reference);
  address.set(reader.bytes(count, field), ADDRESS_BYTES - count);
  reader.trace?.show(formatIpv6(address));
  return address;
}
