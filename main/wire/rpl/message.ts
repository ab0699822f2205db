import { NO_BYTES, type ByteReader, type ByteWriter } from '../bytes';
import { type Names } from '../ipv6/fields';
import { emitAck, parseAck, type Ack } from './ack';
import { emitConsistencyCheck, parseConsistencyCheck, type ConsistencyCheck } from './consistency-check';
import { emitDao, parseDao, type Dao } from './dao';
import { emitDco, parseDco, type Dco } from './dco';
import { emitDio, parseDio, type Dio } from './dio';
import { emitDis, parseDis, type Dis } from './dis';
import { emitOptions, readOptions } from './option';
import { emitSecurity, parseSecurity, sealBytes, type Security } from './security';

/** RPL control messages (RFC 6550, 6): what follows the ICMPv6 header. */

type PlainMessage = Dis | Dio | Dao | Ack<'dao-ack'> | Dco | Ack<'dco-ack'>;

interface SecureMessage {
  type: 'secure';
  code: number;
  security: Security;
  /** Null if it is encrypted. It is not authenticated here. */
  message: PlainMessage | ConsistencyCheck | null;
  /** The rest: any ciphertext, and the authentication code or signature. */
  sealed: Uint8Array;
}

export type RplMessage = PlainMessage | SecureMessage | { type: 'unknown'; code: number; data: Uint8Array };

const CODES = { dis: 0, dio: 1, dao: 2, 'dao-ack': 3, dco: 7, 'dco-ack': 8 } as const;
const SECURE = 0x80;
const CONSISTENCY_CHECK = 0x8a;

const PLAIN_NAMES = [
  'DIS',
  'DIO',
  'DAO',
  'DAO-ACK',
  'P2P-DRO',
  'P2P-DRO-ACK',
  'Measurement',
  'DCO',
  'DCO-ACK',
];
export const RPL_NAMES: Names = {
  ...Object.fromEntries(PLAIN_NAMES.entries()),
  0x09: 'P-DAO-REQ',
  0x0a: 'PDR-ACK',
  ...Object.fromEntries(PLAIN_NAMES.map((name, code) => [SECURE | code, `Secure ${name}`])),
  [CONSISTENCY_CHECK]: 'Consistency check',
};

export function rplCodeOf(message: RplMessage): number {
  return 'code' in message ? message.code : CODES[message.type];
}

function parsePlain(reader: ByteReader, code: number): PlainMessage | null {
  switch (code) {
    case CODES.dis:
      return parseDis(reader);
    case CODES.dio:
      return parseDio(reader);
    case CODES.dao:
      return parseDao(reader);
    case CODES['dao-ack']:
      return parseAck(reader, 'dao-ack');
    case CODES.dco:
      return parseDco(reader);
    case CODES['dco-ack']:
      return parseAck(reader, 'dco-ack');
    default:
      return null;
  }
}

/** Reads the base only. `readRplTail` adds the rest, so that a fault there does not lose the base. */
export function parseRpl(reader: ByteReader, code: number): RplMessage {
  if (code >= SECURE && code in RPL_NAMES) {
    return { type: 'secure', code, security: parseSecurity(reader), message: null, sealed: NO_BYTES };
  }
  return parsePlain(reader, code) ?? { type: 'unknown', code, data: reader.rest('data') };
}

function readSecured(reader: ByteReader, secure: SecureMessage): void {
  const size = sealBytes(secure.security);
  if (size !== null) {
    secure.message =
      secure.code === CONSISTENCY_CHECK
        ? parseConsistencyCheck(reader)
        : parsePlain(reader, secure.code - SECURE);
    if (secure.message) {
      readOptions(reader.part(Math.max(0, reader.remaining - size), 'options'), secure.message.options);
    }
  }
  secure.sealed =
    size !== null && secure.message ? reader.bytes(size, 'authentication code') : reader.rest('secured data');
}

export function readRplTail(reader: ByteReader, message: RplMessage): void {
  if (message.type === 'secure') readSecured(reader, message);
  else if (message.type !== 'unknown') readOptions(reader, message.options);
}

function emitClear(writer: ByteWriter, message: PlainMessage | ConsistencyCheck): void {
  if (message.type === 'dis') emitDis(writer, message);
  else if (message.type === 'dio') emitDio(writer, message);
  else if (message.type === 'dao') emitDao(writer, message);
  else if (message.type === 'dco') emitDco(writer, message);
  else if (message.type === 'consistency-check') emitConsistencyCheck(writer, message);
  else emitAck(writer, message);
  emitOptions(writer, message.options);
}

export function emitRpl(writer: ByteWriter, message: RplMessage): void {
  if (message.type === 'unknown') writer.bytes(message.data);
  else if (message.type !== 'secure') emitClear(writer, message);
  else {
    emitSecurity(writer, message.security);
    if (message.message) emitClear(writer, message.message);
    writer.bytes(message.sealed);
  }
}
