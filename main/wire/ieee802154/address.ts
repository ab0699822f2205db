import type { Address } from '../../../shared/model/packets';
import { fromHex, WireError, type ByteReader, type ByteWriter } from '../bytes';

/** Addressing modes (IEEE 802.15.4-2015, 7.2.1.8). Addresses travel lowest byte first. */
export const NO_ADDRESS = 0;
export const SHORT_ADDRESS = 2;
export const LONG_ADDRESS = 3;
export const ADDRESS_MODES = ['none', 'reserved', 'short', 'long'] as const;

const CACHE_BITS = 13;
const shortTexts = new Array<string | undefined>(0x10000);
/** Direct-mapped, so its size is fixed: an address takes the place of any other with the same hash. */
const longTexts = new Array<{ low: number; high: number; text: Address } | undefined>(1 << CACHE_BITS);

/** A short address or a PAN ID, as `0xabcd`. */
export function formatShort(value: number): string {
  return (shortTexts[value] ??= `0x${value.toString(16).padStart(4, '0')}`);
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (
    (bytes[at] ?? 0) |
    ((bytes[at + 1] ?? 0) << 8) |
    ((bytes[at + 2] ?? 0) << 16) |
    ((bytes[at + 3] ?? 0) << 24)
  );
}

function formatLong(low: number, high: number): Address {
  const place = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - CACHE_BITS);
  const cached = longTexts[place];
  if (cached?.low === low && cached.high === high) return cached.text;
  const digits = [high, low].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
  const text = digits.replace(/..(?!$)/g, '$&:');
  longTexts[place] = { low, high, text };
  return text;
}

export function addressMode(address: Address | null): number {
  if (address === null) return NO_ADDRESS;
  return address.startsWith('0x') ? SHORT_ADDRESS : LONG_ADDRESS;
}

/** Highest byte first, as it is written. */
export function addressBytes(address: Address): Uint8Array {
  if (!/^(0x[0-9a-f]{4}|([0-9a-f]{2}:){7}[0-9a-f]{2})$/.test(address)) {
    throw new WireError(`${address} is not an IEEE 802.15.4 address`);
  }
  return fromHex(address.replace(/^0x|:/g, ''));
}

/** A short address or a PAN ID. */
export function parsePan(reader: ByteReader, field: string): number {
  const value = reader.u16le(field);
  reader.trace?.show(formatShort(value));
  return value;
}

export function parseAddress(reader: ByteReader, mode: number, field: string): Address {
  if (mode !== LONG_ADDRESS) return formatShort(parsePan(reader, field));
  const { source, trace } = reader;
  const at = reader.skip(8, field);
  const address = formatLong(wordAt(source, at), wordAt(source, at + 4));
  trace?.read(field, address, source, at, 8);
  return address;
}

export function emitAddress(writer: ByteWriter, address: Address | null): void {
  if (address !== null) writer.bytes(addressBytes(address).reverse());
}
