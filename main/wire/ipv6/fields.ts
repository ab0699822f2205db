import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';
import { ADDRESS_BYTES, formatPrefix, type Prefix } from './address';

/** The kinds of field that IPv6, 6LoWPAN and RPL have in common. */

const FOREVER_S = 0xffff_ffff;

/** The words for the values of a code. */
export type Names = Readonly<Record<number, string>>;

export function readNamed(reader: ByteReader, field: string, names: Names): number {
  const code = reader.u8(field);
  reader.trace?.show(`${names[code] ?? 'Unknown'} (${code})`);
  return code;
}

/** `masks` names the bits for the tree, in camel case. A mask of several bits is shown as a number. */
export function readFlags(reader: ByteReader, masks: Readonly<Record<string, number>>, size = 1): number {
  const flags = reader.uint(size, 'flags');
  if (!reader.trace) return flags;
  reader.trace.show(hexOf(flags, 2 * size));
  for (const [key, mask] of Object.entries(masks)) {
    const name = key
      .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
      .replace(/^./, (letter) => letter.toUpperCase())
      .replace(/\b(dodag|id)\b/gi, (word) => word.toUpperCase());
    const lowest = mask & -mask;
    reader.trace.bits(name, mask === lowest ? (flags & mask) !== 0 : (flags & mask) / lowest);
  }
  return flags;
}

export function flag(set: boolean, mask: number): number {
  return set ? mask : 0;
}

/** For a value that shares its byte, where too large a one would spill into its neighbour. */
export function fitting(value: number, bits: number, field: string): number {
  if (value !== (value & (2 ** bits - 1))) {
    throw new WireError(`the ${field} ${value} does not fit in ${bits} bits`);
  }
  return value;
}

export function readLifetimeS(reader: ByteReader, field: string): number {
  const lifetimeS = reader.uint(4, field);
  reader.trace?.show(lifetimeS === FOREVER_S ? 'forever' : `${lifetimeS} s`);
  return lifetimeS;
}

/** A prefix whose trailing bytes may be left out. */
export function readPrefix(reader: ByteReader, bits: number, count: number, field: string): Prefix {
  if (bits > 128) throw new WireError(`the ${field} claims ${bits} bits`);
  if (count > ADDRESS_BYTES || count * 8 < bits) {
    throw new WireError(`a ${field} of ${bits} bits cannot take ${count} bytes`);
  }
  const prefix = { address: reader.bytes(count, field), bits };
  if (count < ADDRESS_BYTES) {
    const whole = new Uint8Array(ADDRESS_BYTES);
    whole.set(prefix.address);
    prefix.address = whole;
  }
  if (count > 0) reader.trace?.show(formatPrefix(prefix));
  return prefix;
}

/** Eight bytes or sixteen, which every reader takes. */
export function writePrefix(writer: ByteWriter, { address, bits }: Prefix): ByteWriter {
  return writer.bytes(bits > 64 ? address : address.subarray(0, 8));
}
