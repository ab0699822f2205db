import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { fitting, flag, readFlags } from '../ipv6/fields';

/** The security section, which precedes the base of a secure message (RFC 6550, 6.1). */
export interface Security {
  counterIsTime: boolean;
  algorithm: number;
  /** 0 a group key, 1 a pair's key, 2 a group key with its source, 3 a signature. */
  keyMode: number;
  /** Levels 1 and 3 encrypt. */
  level: number;
  counter: number;
  /** The key's source and index, as far as the mode has them. */
  keyIdentifier: Uint8Array;
}

const TIME_FLAGS = { counterIsTime: 0x80 };
const MODE_FLAGS = { keyMode: 0xc0, level: 0x07 };
const SIGNATURE_MODE = 3;

function keyIdentifierBytes(keyMode: number, level: number): number {
  if (keyMode === SIGNATURE_MODE) return level & 1 ? 9 : 0;
  return [1, 0, 9][keyMode] ?? 0;
}

/** The size of the code or signature that ends a message in clear. Null if the message cannot be read. */
export function sealBytes({ algorithm, keyMode, level }: Security): number | null {
  if (algorithm !== 0 || (level !== 0 && level !== 2)) return null;
  if (keyMode === SIGNATURE_MODE) return level === 0 ? 384 : 256;
  return level === 0 ? 4 : 8;
}

export function parseSecurity(reader: ByteReader): Security {
  reader.trace?.open('Security');
  const counterIsTime = (readFlags(reader, TIME_FLAGS) & TIME_FLAGS.counterIsTime) !== 0;
  const algorithm = reader.u8('algorithm');
  const modes = readFlags(reader, MODE_FLAGS);
  const [keyMode, level] = [modes >> 6, modes & MODE_FLAGS.level];
  reader.u8('reserved');
  const counter = reader.uint(4, 'counter');
  const keyIdentifier = reader.bytes(keyIdentifierBytes(keyMode, level), 'key identifier');
  reader.trace?.close(level & 1 ? 'Encrypted' : 'Authenticated');
  return { counterIsTime, algorithm, keyMode, level, counter, keyIdentifier };
}

export function emitSecurity(writer: ByteWriter, security: Security): void {
  const { keyMode, level, keyIdentifier } = security;
  const size = keyIdentifierBytes(keyMode, level);
  if (keyIdentifier.length !== size) {
    throw new WireError(`key mode ${keyMode} needs an identifier of ${size} bytes`);
  }
  writer.u8(flag(security.counterIsTime, TIME_FLAGS.counterIsTime)).u8(security.algorithm);
  writer
    .u8((keyMode << 6) | fitting(level, 3, 'security level'))
    .u8(0)
    .uint(4, security.counter)
    .bytes(keyIdentifier);
}
