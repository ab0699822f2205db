import { hexOf, type ByteReader } from '../bytes';
import type { Ipv6Address } from './address';

/** `unverifiable`: it was left out, or an address or a byte that it covers is not known. */
export type ChecksumStatus = 'good' | 'bad' | 'unverifiable';

/** The 16-bit words from `start` on, added up with their carries still to be folded in (RFC 1071). */
export function sumOf(bytes: Uint8Array, start = 0): number {
  let sum = 0;
  let at = start;
  for (; at + 1 < bytes.length; at += 2) sum += ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
  return at < bytes.length ? sum + ((bytes[at] ?? 0) << 8) : sum;
}

/** With the pseudo-header (RFC 8200, 8.1). It is 0 for a message whose own checksum is right. */
export function checksumOf(
  source: Ipv6Address,
  destination: Ipv6Address,
  protocol: number,
  lengthBytes: number,
  messageSum: number,
): number {
  const sum = sumOf(source) + sumOf(destination) + protocol + lengthBytes + messageSum;
  return (0xffff - (sum % 0xffff)) % 0xffff;
}

export function readChecksum(reader: ByteReader): number {
  const checksum = reader.u16('checksum');
  reader.trace?.show(hexOf(checksum, 4));
  return checksum;
}
