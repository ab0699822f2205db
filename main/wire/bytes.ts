/** The byte cursor of every codec. Integers are big-endian. */

export type Parsed<T> = { ok: true; value: T } | { ok: false; error: string };

/** Thrown inside a codec. `parseWith` turns it into a result, so bytes from the air never raise. */
export class WireError extends Error {
  override readonly name = 'WireError';
}

export class ByteReader {
  private offset = 0;

  constructor(private readonly source: Uint8Array) {}

  get remaining(): number {
    return this.source.length - this.offset;
  }

  u8(field: string): number {
    const value = this.source[this.offset];
    if (value === undefined) throw new WireError(`ends at byte ${this.offset}, before the ${field}`);
    this.offset++;
    return value;
  }

  u16(field: string): number {
    return (this.u8(field) << 8) | this.u8(field);
  }

  bytes(count: number, field: string): Uint8Array {
    if (count > this.remaining) {
      throw new WireError(`the ${field} needs ${count} bytes, but ${this.remaining} are left`);
    }
    this.offset += count;
    return this.source.subarray(this.offset - count, this.offset);
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining, 'rest');
  }

  list<T>(count: number, item: (reader: ByteReader) => T): T[] {
    return Array.from({ length: count }, () => item(this));
  }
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

  bytes(values: Iterable<number>): this {
    for (const value of values) this.u8(value);
    return this;
  }

  finish(): Uint8Array {
    return new Uint8Array(this.written);
  }
}

/** Reads all of `bytes`; anything left over is an error too. */
export function parseWith<T>(bytes: Uint8Array, read: (reader: ByteReader) => T): Parsed<T> {
  try {
    const reader = new ByteReader(bytes);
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
