import { parseWith, type ByteReader, type Parsed } from '../bytes';
import type { Trace } from '../trace';
import {
  CELL_BYTES,
  parseCells,
  SIXP_RESULTS,
  sixpMessage,
  type SixpCommand,
  type SixpMessage,
  type SixpResult,
} from './message';

/**
 * 6P as OpenWSN sent it in 2016: in payload IE group 3, which now belongs to MPX, with version 1 and the code
 * in one byte, and no type or sequence number.
 */

const SUB_ID = 0;
const VERSION = 1;
const HEADER_BYTES = 3;
/** They share one run of codes, from 1. */
const COMMANDS: SixpCommand[] = ['add', 'delete', 'count', 'list', 'clear'];
const RESULTS: SixpResult[] = ['success', 'version', 'sfid', 'busy', 'reset', 'error'];

export function looksLikeEarlySixp(content: Uint8Array): boolean {
  const [subId, first = 0] = content;
  const code = first >> 4;
  if (subId !== SUB_ID || (first & 0xf) !== VERSION) return false;
  if (code < 1 || code > COMMANDS.length + RESULTS.length) return false;
  const bodyBytes = content.length - HEADER_BYTES;
  if (code <= 2) return bodyBytes % CELL_BYTES === 2;
  if (code <= COMMANDS.length) return bodyBytes === 1;
  return bodyBytes === 2 || bodyBytes % CELL_BYTES === 0;
}

function parseMessage(reader: ByteReader): SixpMessage {
  reader.u8('subtype');
  const code = reader.u8('version and code') >> 4;
  const command = COMMANDS[code - 1] ?? null;
  const result = RESULTS[code - 1 - COMMANDS.length] ?? null;
  reader.trace?.show(
    `version ${VERSION}, ${result ? SIXP_RESULTS[result] : (command?.toUpperCase() ?? code)}`,
  );
  const message = sixpMessage({
    edition: 'early-draft',
    version: VERSION,
    type: command ? 'request' : 'response',
    code,
    command,
    result,
    sfid: reader.u8('scheduling function'),
  });
  if (command === 'add' || command === 'delete') message.cellCount = reader.u8('number of cells');
  if (command) message.metadata = reader.u8('container');
  else if (reader.remaining === 2) message.cellCount = reader.u16le('number of cells');
  message.cells = parseCells(reader, 'Cell');
  return message;
}

export function parseEarlySixp(content: Uint8Array, trace?: Trace): Parsed<SixpMessage> {
  return parseWith(content, parseMessage, trace);
}
