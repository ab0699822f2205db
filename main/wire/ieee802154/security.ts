import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';

/** The auxiliary security header (IEEE 802.15.4-2015, 9.4). */
export interface Security {
  /** 0 to 7. Null in a 2003 frame, which has no such header and does not name its security suite. */
  level: number | null;
  /** Null where it is suppressed, as in TSCH. */
  frameCounter: number | null;
  asnInNonce: boolean;
  /** Null where the key is implied by the two ends. */
  keyIndex: number | null;
  /** 0, 4 or 8 bytes that name the key's originator. */
  keySource: Uint8Array;
}

export const SECURITY_OF_2003: Security = {
  level: null,
  frameCounter: null,
  asnInNonce: false,
  keyIndex: null,
  keySource: new Uint8Array(0),
};

const KEY_MODES = ['implicit', 'index', '4-byte source and index', '8-byte source and index'];
const COUNTER_SUPPRESSED = 0x20;
const ASN_IN_NONCE = 0x40;

/** Table 9-6. */
export function micBytes({ level }: Security): number {
  return level === null || (level & 3) === 0 ? 0 : 2 << (level & 3);
}

export function encrypts({ level }: Security): boolean {
  return level === null || level >= 4;
}

/** A frame with no counter has nothing else to make its nonce from, whatever its flag says. */
export function usesAsn(security: Security): boolean {
  return security.asnInNonce || security.frameCounter === null;
}

function describeLevel(security: Security): string {
  const bits = micBytes(security) * 8;
  if (bits === 0) return encrypts(security) ? 'encrypted, not authenticated' : 'no protection';
  return `${encrypts(security) ? 'encrypted' : 'authenticated only'}, ${bits}-bit integrity code`;
}

export function parseSecurity(reader: ByteReader): Security {
  const { trace } = reader;
  trace?.open('Security');
  const control = reader.u8('security control');
  const keyMode = (control >> 3) & 3;
  trace?.show(hexOf(control));
  trace?.bits('Level', control & 7);
  trace?.bits('Key identifier', KEY_MODES[keyMode] ?? '');
  trace?.bits('Frame counter suppressed', (control & COUNTER_SUPPRESSED) !== 0);
  trace?.bits('Slot number in nonce', (control & ASN_IN_NONCE) !== 0);
  const frameCounter = control & COUNTER_SUPPRESSED ? null : reader.uintle(4, 'frame counter');
  const keySource = keyMode < 2 ? SECURITY_OF_2003.keySource : reader.bytes(4 * (keyMode - 1), 'key source');
  const keyIndex = keyMode === 0 ? null : reader.u8('key index');
  const asnInNonce = (control & ASN_IN_NONCE) !== 0;
  const security = { level: control & 7, frameCounter, asnInNonce, keyIndex, keySource };
  trace?.close(describeLevel(security));
  return security;
}

export function emitSecurity(writer: ByteWriter, security: Security): void {
  const { level, frameCounter, asnInNonce, keyIndex, keySource } = security;
  if (level === null) return;
  if (![0, 4, 8].includes(keySource.length)) throw new WireError('a key source has 0, 4 or 8 bytes');
  const keyMode = keyIndex === null ? 0 : 1 + keySource.length / 4;
  const flags = (frameCounter === null ? COUNTER_SUPPRESSED : 0) | (asnInNonce ? ASN_IN_NONCE : 0);
  writer.u8(level | (keyMode << 3) | flags);
  if (frameCounter !== null) writer.uintle(4, frameCounter);
  if (keyIndex !== null) writer.bytes(keySource).u8(keyIndex);
}
