import { NO_BYTES, WireError, type ByteReader } from '../bytes';
import {
  ADDRESS_BYTES,
  addressFromLink,
  applyPrefix,
  formatIpv6,
  prefixOf,
  readAddress,
  sameIpv6,
  SHORT_ID_HEAD,
  type Ipv6Address,
  type Prefix,
} from '../ipv6/address';
import type { Link, Origin } from './link';

/** The address modes of IPHC (RFC 6282, 3.1.1). */

export const LINK_LOCAL: Prefix = prefixOf(Uint8Array.of(0xfe, 0x80), 64);
export const WHOLE = 0;
export const DERIVED = 3;
/** By mode. */
const UNICAST_BYTES = [16, 8, 2, 0];
const MULTICAST_BYTES = [16, 6, 4, 1];
const PREFIXED_MULTICAST_BYTES = 6;

interface CompressedAddress {
  mode: number;
  /** Null if it needs none. */
  context: number | null;
  inline: Uint8Array;
}

/** With no prefix. */
export function derivedAddress(origin: Origin): Ipv6Address {
  if (typeof origin === 'string') return addressFromLink(origin);
  return origin ? new Uint8Array(origin).fill(0, 0, 8) : new Uint8Array(ADDRESS_BYTES);
}

function expandUnicast(inline: Uint8Array, prefix: Prefix | undefined, origin: Origin): Ipv6Address {
  const address = derivedAddress(inline.length === 0 ? origin : null);
  if (inline.length === 2) address.set(SHORT_ID_HEAD, 8);
  if (inline.length > 0) address.set(inline, ADDRESS_BYTES - inline.length);
  if (prefix) applyPrefix(address, prefix);
  return address;
}

/** `ff02::XX`, `ffXX::XX:XXXX` or `ffXX::XX:XXXX:XXXX`. */
function expandMulticast(inline: Uint8Array): Ipv6Address {
  const address = new Uint8Array(ADDRESS_BYTES);
  const scoped = inline.length > 1;
  address[0] = 0xff;
  address[1] = scoped ? (inline[0] ?? 0) : 0x02;
  for (let i = scoped ? 1 : 0; i < inline.length; i++) {
    address[ADDRESS_BYTES - inline.length + i] = inline[i] ?? 0;
  }
  return address;
}

/** A group that is named after a unicast prefix (RFC 3306): `ffXX:XXLL:PPPP:PPPP:PPPP:PPPP:XXXX:XXXX`. */
function expandPrefixedMulticast(inline: Uint8Array, prefix: Prefix | undefined): Ipv6Address {
  const bits = Math.min(prefix?.bits ?? 0, 64);
  const network = prefixOf(prefix?.address ?? NO_BYTES, bits).address.subarray(0, 8);
  return Uint8Array.of(0xff, ...inline.subarray(0, 2), bits, ...network, ...inline.subarray(2));
}

function shown(reader: ByteReader, address: Ipv6Address, inline: Uint8Array, field: string): Ipv6Address {
  if (inline.length > 0) reader.trace?.show(formatIpv6(address));
  else reader.trace?.note(field, formatIpv6(address));
  return address;
}

export function readUnicast(
  reader: ByteReader,
  mode: number,
  prefix: Prefix | undefined,
  origin: Origin,
  field: string,
): Ipv6Address {
  if (mode === WHOLE) return readAddress(reader, field);
  const inline = mode === DERIVED ? NO_BYTES : reader.bytes(UNICAST_BYTES[mode] ?? 0, field);
  return shown(reader, expandUnicast(inline, prefix, origin), inline, field);
}

export function readMulticast(reader: ByteReader, mode: number): Ipv6Address {
  if (mode === WHOLE) return readAddress(reader, 'destination');
  const inline = reader.bytes(MULTICAST_BYTES[mode] ?? 0, 'destination');
  return shown(reader, expandMulticast(inline), inline, 'destination');
}

export function readPrefixedMulticast(
  reader: ByteReader,
  mode: number,
  prefix: Prefix | undefined,
): Ipv6Address {
  if (mode !== WHOLE) throw new WireError(`multicast mode ${mode} with a context is reserved`);
  const inline = reader.bytes(PREFIXED_MULTICAST_BYTES, 'destination');
  return shown(reader, expandPrefixedMulticast(inline, prefix), inline, 'destination');
}

/** The shortest form that expands to the same address. */
export function compressUnicast(
  address: Ipv6Address,
  contexts: Link['contexts'],
  origin: Origin,
): CompressedAddress {
  for (let mode = origin === null ? DERIVED - 1 : DERIVED; mode > WHOLE; mode--) {
    const inline = address.subarray(ADDRESS_BYTES - (UNICAST_BYTES[mode] ?? 0));
    const fits = (prefix?: Prefix): boolean =>
      !!prefix && sameIpv6(expandUnicast(inline, prefix, origin), address);
    if (fits(LINK_LOCAL)) return { mode, context: null, inline };
    const context = contexts.findIndex(fits);
    if (context >= 0) return { mode, context, inline };
  }
  return { mode: WHOLE, context: null, inline: address };
}

export function compressMulticast(address: Ipv6Address, contexts: Link['contexts']): CompressedAddress {
  for (let mode = DERIVED; mode > WHOLE; mode--) {
    const inline = Uint8Array.from(address.subarray(ADDRESS_BYTES - (MULTICAST_BYTES[mode] ?? 0)));
    if (inline.length > 1) inline[0] = address[1] ?? 0;
    if (sameIpv6(expandMulticast(inline), address)) return { mode, context: null, inline };
  }
  const inline = Uint8Array.of(...address.subarray(1, 3), ...address.subarray(12));
  const context = contexts.findIndex(
    (prefix) => prefix && sameIpv6(expandPrefixedMulticast(inline, prefix), address),
  );
  return context >= 0 ? { mode: WHOLE, context, inline } : { mode: WHOLE, context: null, inline: address };
}
