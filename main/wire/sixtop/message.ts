import { ByteWriter, parseWith, WireError, type ByteReader, type Parsed } from '../bytes';
import { LINK_OPTIONS } from '../ieee802154/nested-ie';
import type { PayloadIe } from '../ieee802154/payload-ie';
import { flagNames } from '../ieee802154/wording';
import type { Trace } from '../trace';

/** The 6top protocol, 6P (RFC 8480), by which two TSCH neighbours agree on cells. */

/** In the order of their codes, from 1 (6.2.3). */
export const SIXP_COMMANDS = ['add', 'delete', 'relocate', 'count', 'list', 'signal', 'clear'] as const;
export type SixpCommand = (typeof SIXP_COMMANDS)[number];

/** In the order of their codes, from 0 (6.2.4). All but the first two are errors. */
export const SIXP_RESULTS = {
  success: 'success',
  eol: 'end of the list',
  error: 'error',
  reset: 'aborted',
  version: 'unsupported version',
  sfid: 'unsupported scheduling function',
  seqnum: 'the two schedules disagree',
  celllist: 'bad cell list',
  busy: 'busy',
  locked: 'cells are locked',
} as const;
export type SixpResult = keyof typeof SIXP_RESULTS;

export const SIXP_TYPES = ['request', 'response', 'confirmation'] as const;

export interface SixpCell {
  slot: number;
  channelOffset: number;
}

/** A field that a message does not have is null or empty. */
export interface SixpMessage {
  edition: 'rfc8480' | 'late-draft' | 'early-draft';
  version: number;
  type: (typeof SIXP_TYPES)[number];
  /** As sent. `command` or `result` is its meaning, unless it has none. */
  code: number;
  /** In an answer, the command of its request, if that was heard. */
  command: SixpCommand | null;
  result: SixpResult | null;
  sfid: number;
  sequence: number;
  metadata: number | null;
  /** A sum of `LINK_OPTIONS`, as the requester would use the cells. */
  cellOptions: number | null;
  /** How many cells are asked for or, in the answer to COUNT, are scheduled. */
  cellCount: number | null;
  /** In a RELOCATE request, the cells to move. */
  cells: SixpCell[];
  /** Where a RELOCATE request would move them. */
  candidates: SixpCell[];
  /** The part of the schedule that LIST asks for. */
  range: { offset: number; maxCells: number } | null;
  /** Of SIGNAL, or whatever is not understood. */
  payload: Uint8Array;
}

/** RFC 8480 assigns subtype 1 of the IETF IE, but stacks and Wireshark kept the 201 of its drafts. */
export const SIXP_SUB_IDS: readonly [number, number] = [201, 1];
export const CELL_BYTES = 4;

const RFC_CODES = { commands: SIXP_COMMANDS, results: Object.keys(SIXP_RESULTS) as SixpResult[] };
/** Draft 07 has the RFC's layout and version number, but no SIGNAL, and other return codes. */
const LATE_DRAFT_CODES: { commands: readonly SixpCommand[]; results: SixpResult[] } = {
  commands: ['add', 'delete', 'relocate', 'count', 'list', 'clear'],
  results: ['success', 'error', 'eol', 'reset', 'version', 'sfid', 'seqnum', 'busy', 'error', 'celllist'],
};

/** A message of RFC 8480 that holds nothing but `fields`. Its code follows from `command` or `result`. */
export function sixpMessage(fields: Partial<SixpMessage> & Pick<SixpMessage, 'type'>): SixpMessage {
  const { type, command, result } = fields;
  const requestCode = command ? SIXP_COMMANDS.indexOf(command) + 1 : 0;
  return {
    edition: 'rfc8480',
    version: 0,
    code: type === 'request' ? requestCode : RFC_CODES.results.indexOf(result ?? 'success'),
    command: null,
    result: null,
    sfid: 0,
    sequence: 0,
    metadata: null,
    cellOptions: null,
    cellCount: null,
    cells: [],
    candidates: [],
    range: null,
    payload: new Uint8Array(0),
    ...fields,
  };
}

/** Whether an answer reports an error. An unknown return code counts as one (3.4.7). */
export function sixpFailed({ type, result }: SixpMessage): boolean {
  return type !== 'request' && result !== 'success' && result !== 'eol';
}

export function parseCells(
  reader: ByteReader,
  name: string,
  count = reader.remaining / CELL_BYTES,
): SixpCell[] {
  return reader.list(Math.ceil(count), () => {
    reader.trace?.open(name);
    const cell = { slot: reader.u16le('slot offset'), channelOffset: reader.u16le('channel offset') };
    reader.trace?.close(`slot ${cell.slot}, channel offset ${cell.channelOffset}`);
    return cell;
  });
}

/** 3.3.1 to 3.3.7. */
function parseRequest(reader: ByteReader, message: SixpMessage, command: SixpCommand): void {
  message.metadata = reader.u16le('metadata');
  if (command === 'signal' || command === 'clear') return;
  message.cellOptions = reader.u8('cell options');
  reader.trace?.show(flagNames(message.cellOptions, Object.keys(LINK_OPTIONS).slice(0, 3)));
  if (command === 'count') return;
  if (command === 'list') {
    reader.u8('reserved');
    message.range = { offset: reader.u16le('offset'), maxCells: reader.u16le('most cells') };
    return;
  }
  message.cellCount = reader.u8('number of cells');
  if (command === 'relocate') {
    message.cells = parseCells(reader, 'Cell to move', message.cellCount);
    message.candidates = parseCells(reader, 'Candidate cell');
  } else message.cells = parseCells(reader, 'Cell');
}

/** An answer does not name its command. Its length tells a count from cells; only SIGNAL can mimic either. */
function parseAnswer(reader: ByteReader, message: SixpMessage): void {
  const { command } = message;
  if (command === 'signal' || command === 'clear') return;
  if (reader.remaining === 2 && (command === 'count' || command === null)) {
    message.cellCount = reader.u16le('number of cells');
  } else if (command === null ? reader.remaining % CELL_BYTES === 0 : command !== 'count') {
    message.cells = parseCells(reader, 'Cell');
  }
}

export interface SixpContext {
  /** The command of the request with this sequence number, if it was heard. */
  commandOf?: (type: 'response' | 'confirmation', sequence: number) => SixpCommand | null;
  lateDraft?: boolean;
}

/** 3.2.2. */
function parseMessage(reader: ByteReader, context: SixpContext): SixpMessage {
  const { trace } = reader;
  const first = reader.u8('version and type');
  const type = SIXP_TYPES[(first >> 4) & 3];
  if (!type) throw new WireError('message type 3 is reserved');
  const version = first & 0xf;
  trace?.show(`version ${version}, ${type}`);

  const code = reader.u8(type === 'request' ? 'command' : 'return code');
  const answered = type === 'request' ? null : (context.commandOf?.(type, reader.peek(1) ?? 0) ?? null);
  // Code 2 with cells is the draft's end of a list. In the RFC it is an error, which has no cells.
  const endsDraftList = answered === 'list' && code === 2 && reader.remaining > CELL_BYTES;
  const lateDraft = context.lateDraft === true || endsDraftList;
  const codes = lateDraft ? LATE_DRAFT_CODES : RFC_CODES;
  const message = sixpMessage({ edition: lateDraft ? 'late-draft' : 'rfc8480', version, type, code });
  if (type !== 'request') message.result = codes.results[code] ?? null;
  else if (version === 0) message.command = codes.commands[code - 1] ?? null;
  trace?.show(
    `${message.command?.toUpperCase() ?? (message.result ? SIXP_RESULTS[message.result] : 'unknown')} (${code})`,
  );
  message.sfid = reader.u8('scheduling function');
  message.sequence = reader.u8('sequence number');

  if (type !== 'request') {
    message.command = answered;
    if (version === 0) parseAnswer(reader, message);
  } else if (message.command) parseRequest(reader, message, message.command);
  message.payload = reader.rest('payload');
  return message;
}

/** `bytes` are the content of an IETF IE, after its subtype. */
export function parseSixp(bytes: Uint8Array, context: SixpContext = {}, trace?: Trace): Parsed<SixpMessage> {
  return parseWith(bytes, (reader) => parseMessage(reader, context), trace);
}

/** Writes the fields that the message has, in the order that all commands share. */
export function emitSixp(message: SixpMessage): Uint8Array {
  if (message.edition === 'early-draft') throw new WireError('the early drafts of 6P are only read');
  const { type, command, cellCount, range } = message;
  const writer = new ByteWriter().u8(message.version | (SIXP_TYPES.indexOf(type) << 4));
  writer.u8(message.code).u8(message.sfid).u8(message.sequence);
  if (type !== 'request') {
    if (cellCount !== null) writer.u16le(cellCount);
  } else if (command) {
    writer.u16le(message.metadata ?? 0);
    if (command !== 'signal' && command !== 'clear') writer.u8(message.cellOptions ?? 0);
    if (command === 'list') {
      writer.u8(0).u16le(range?.offset ?? 0);
      writer.u16le(range?.maxCells ?? 0);
    }
    if (['add', 'delete', 'relocate'].includes(command)) writer.u8(cellCount ?? message.cells.length);
  }
  for (const cell of [...message.cells, ...message.candidates]) {
    writer.u16le(cell.slot).u16le(cell.channelOffset);
  }
  return writer.bytes(message.payload).finish();
}

export function sixpIe(message: SixpMessage): PayloadIe {
  return { type: 'ietf', subId: SIXP_SUB_IDS[0], content: emitSixp(message) };
}
