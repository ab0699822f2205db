import type { Trace } from './trace';

/** The byte cursor of every codec. Integers are big-endian unless the method's name ends in `le`. */

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export type Parsed<T> = { ok: true; value: T } | { ok: false; error: string };

/** Thrown inside a codec. `parseWith` turns it into a result, so bytes from the air never raise. */
export class WireError extends Error {
  override readonly name = 'WireError';
}

/** With a trace, every read also becomes a line of the decoded tree. */
export class ByteReader {
  private at = 0;

  constructor(
    readonly source: Uint8Array,
    readonly trace?: Trace,
  ) {}

  get offset(): number {
    return this.at;
  }

  get remaining(): number {
    return this.source.length - this.at;
  }

  /** A byte that is still to be read, if there is one. */
  peek(ahead = 0): number | undefined {
    return this.source[this.at + ahead];
  }

  u8(field: string): number {
    return this.uint(1, field);
  }

  u16(field: string): number {
    return this.uint(2, field);
  }

  u16le(field: string): number {
    return this.uintle(2, field);
  }

  /** Up to six bytes. */
  uint(size: number, field: string): number {
    const start = this.advance(size, field);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + (this.source[start + i] ?? 0);
    this.trace?.read(field, String(value), this.source, start, size);
    return value;
  }

  uintle(size: number, field: string): number {
    const start = this.advance(size, field);
    let value = 0;
    for (let i = size - 1; i >= 0; i--) value = value * 256 + (this.source[start + i] ?? 0);
    this.trace?.read(field, String(value), this.source, start, size);
    return value;
  }

  /** A view of the source, not a copy. */
  bytes(count: number, field: string): Uint8Array {
    const bytes = this.take(count, field);
    if (count > 0) this.trace?.read(field, toHex(bytes), bytes, 0, count);
    return bytes;
  }

  rest(field = 'rest'): Uint8Array {
    return this.bytes(this.remaining, field);
  }

  /** The next bytes, to be read field by field. */
  part(count: number, field: string): ByteReader {
    return new ByteReader(this.take(count, field), this.trace);
  }

  list<T>(count: number, item: (reader: ByteReader) => T): T[] {
    return Array.from({ length: count }, () => item(this));
  }

  /** Passes over some bytes without making a view of them, and returns where they start in `source`. */
  skip(count: number, field: string): number {
    if (count < 0 || count > this.remaining) {
      throw new WireError(`the ${field} needs ${count} bytes, but ${this.remaining} are left`);
    }
    this.at += count;
    return this.at - count;
  }

  private take(count: number, field: string): Uint8Array {
    return this.source.subarray(this.skip(count, field), this.at);
  }

  private advance(size: number, field: string): number {
    if (size > this.remaining) throw new WireError(`ends at byte ${this.source.length}, before the ${field}`);
    this.at += size;
    return this.at - size;
  }
}

function littleEndian(size: number, value: number): number[] {
  if (!Number.isInteger(value) || value < 0 || value >= 256 ** size) {
    throw new WireError(`${value} does not fit in ${size} bytes`);
  }
  const bytes: number[] = [];
  for (let rest = value; bytes.length < size; rest = Math.floor(rest / 256)) bytes.push(rest % 256);
  return bytes;
}

export class ByteWriter {
  private readonly written: number[] = [];

  u8(value: number): this {
    if (value !== (value & 0xff)) throw new WireError(`${value} does not fit in one byte`);
    this.written.push(value);
    return this;
  }

  u16(value: number): this {
    if (value !== (value & 0xffff)) throw new WireError(`${value} does not fit in two bytes`);
    return this.u8(value >> 8).u8(value & 0xff);
  }

  u16le(value: number): this {
    return this.uintle(2, value);
  }

  uint(size: number, value: number): this {
    return this.bytes(littleEndian(size, value).reverse());
  }

  uintle(size: number, value: number): this {
    return this.bytes(littleEndian(size, value));
  }

  bytes(values: Iterable<number>): this {
    for (const value of values) this.u8(value);
    return this;
  }

  finish(): Uint8Array {
    return new Uint8Array(this.written);
  }
}

/** Reads all of `bytes`; anything left over is an error too. */
export function parseWith<T>(bytes: Uint8Array, read: (reader: ByteReader) => T, trace?: Trace): Parsed<T> {
  try {
    const reader = new ByteReader(bytes, trace);
    const value = read(reader);
    if (reader.remaining > 0) return { ok: false, error: `${reader.remaining} bytes follow the last field` };
    return { ok: true, value };
  } catch (error) {
    if (error instanceof WireError) return { ok: false, error: error.message };
    throw error;
  }
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

export function fromHex(hex: string): Uint8Array {
  return new Uint8Array(Buffer.from(hex, 'hex'));
}

/** A code as `0x1e`. */
export function hexOf(value: number, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

/** The byte that two hexadecimal digits of a text spell. It allocates nothing, as it runs for every frame. */
export function hexByteAt(text: string, at: number): number {
  const high = text.charCodeAt(at);
  const low = text.charCodeAt(at + 1);
  // The low four bits of `a` are 1, and only letters have bit 6.
  return (((high & 15) + (high >> 6) * 9) << 4) | ((low & 15) + (low >> 6) * 9);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
