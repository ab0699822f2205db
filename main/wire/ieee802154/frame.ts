import type { Address } from '../../../shared/model/packets';
import { ByteReader, ByteWriter, NO_BYTES, toHex, WireError, type Parsed } from '../bytes';
import type { Trace } from '../trace';
import { addressMode, emitAddress, NO_ADDRESS, parseAddress, parsePan } from './address';
import { emitBeacon, parseBeacon, type Beacon } from './beacon';
import { commandId, emitCommandFields, parseCommandFields, parseCommandId, type MacCommand } from './command';
import {
  DESTINATION_PAN,
  emitControl,
  FRAME_TYPES,
  parseControl,
  SOURCE_PAN,
  VERSION_2003,
  VERSION_2015,
  type Control,
  type FrameType,
} from './control';
import { emitHeaderIes, parseHeaderIes, type HeaderIe } from './header-ie';
import { emitPayloadIes, parsePayloadIes, type PayloadIe } from './payload-ie';
import { emitSecurity, encrypts, micBytes, parseSecurity, SECURITY_OF_2003, type Security } from './security';

/** An IEEE 802.15.4 frame of any edition from 2003 to 2015 (7.2), without its checksum. */
export interface MacFrame {
  type: FrameType;
  /** 0 is 2003, 1 is 2006 and 2 is 2015. A beacon or acknowledgement of version 2 is an enhanced one. */
  version: number;
  pending: boolean;
  ackRequest: boolean;
  sequence: number | null;
  /** The PAN IDs are as sent: null where compression left one out. See `panOf`. */
  destinationPan: number | null;
  destination: Address | null;
  sourcePan: number | null;
  source: Address | null;
  security: Security | null;
  headerIes: HeaderIe[];
  payloadIes: PayloadIe[];
  beacon: Beacon | null;
  command: MacCommand | null;
  /** For the next layer; empty while it is encrypted. Of a fragment or extended frame, all of its bytes. */
  payload: Uint8Array;
  /** What is still encrypted. */
  ciphertext: { bytes: Uint8Array; startsWithIes: boolean } | null;
  mic: Uint8Array;
}

/**
 * Given a secured frame, read up to its private part, returns that part in the clear, or null if it cannot.
 * The private part begins at `privateAt` and ends before the integrity code (9.3.4).
 */
export type Unseal = (frame: MacFrame, security: Security, privateAt: number) => Uint8Array | null;

const BROADCAST_PAN = 0xffff;

function emptyFrame(type: FrameType): MacFrame {
  return {
    type,
    version: VERSION_2015,
    pending: false,
    ackRequest: false,
    sequence: null,
    destinationPan: null,
    destination: null,
    sourcePan: null,
    source: null,
    security: null,
    headerIes: [],
    payloadIes: [],
    beacon: null,
    command: null,
    payload: NO_BYTES,
    ciphertext: null,
    mic: NO_BYTES,
  };
}

/** A 2015 frame that holds nothing but `fields`. */
export function macFrame(fields: Partial<MacFrame> & Pick<MacFrame, 'type'>): MacFrame {
  return Object.assign(emptyFrame(fields.type), fields);
}

/** The network that a frame belongs to, if it says. */
export function panOf({ sourcePan, destinationPan }: MacFrame): number | null {
  if (sourcePan !== null && sourcePan !== BROADCAST_PAN) return sourcePan;
  return destinationPan === BROADCAST_PAN ? null : destinationPan;
}

/** These two have a layout of their own (7.3.6 and 23.3.3), which is not read. */
function isOpaque(type: FrameType): boolean {
  return type === 'fragment' || type === 'extended';
}

function parseAddressing(reader: ByteReader, control: Control): MacFrame {
  const { destinationMode, sourceMode, pans } = control;
  const frame = emptyFrame(control.type);
  frame.version = control.version;
  frame.pending = control.pending;
  frame.ackRequest = control.ackRequest;
  if (control.hasSequence) frame.sequence = reader.u8('sequence number');
  if (pans & DESTINATION_PAN) frame.destinationPan = parsePan(reader, 'destination PAN');
  if (destinationMode !== NO_ADDRESS) {
    frame.destination = parseAddress(reader, destinationMode, 'destination');
  }
  if (pans & SOURCE_PAN) frame.sourcePan = parsePan(reader, 'source PAN');
  if (sourceMode !== NO_ADDRESS) frame.source = parseAddress(reader, sourceMode, 'source');
  return frame;
}

function parsePrivatePart(reader: ByteReader, frame: MacFrame, startsWithIes: boolean): void {
  if (startsWithIes) parsePayloadIes(reader, frame.payloadIes);
  if (frame.type === 'command') {
    frame.command = parseCommandFields(
      reader,
      frame.command ? commandId(frame.command) : parseCommandId(reader),
    );
  }
  if (reader.remaining > 0) frame.payload = reader.source.subarray(reader.offset);
}

/** Reads what is never encrypted (9.3.4), and returns whether payload IEs come next. */
function parseOpenPart(reader: ByteReader, frame: MacFrame, hasIes: boolean): boolean {
  if (frame.version === VERSION_2015) return hasIes && parseHeaderIes(reader, frame.headerIes);
  if (frame.type === 'beacon') frame.beacon = parseBeacon(reader);
  if (frame.type === 'command') frame.command = { type: 'other', id: parseCommandId(reader) };
  return false;
}

function parseSecured(whole: ByteReader, frame: MacFrame, hasIes: boolean, unseal?: Unseal): void {
  const { trace } = whole;
  const security = frame.version === VERSION_2003 ? SECURITY_OF_2003 : parseSecurity(whole);
  frame.security = security;
  const bodyAt = whole.offset;
  const reader = whole.part(Math.max(0, whole.remaining - micBytes(security)), 'secured part');
  frame.mic = whole.part(micBytes(security), 'integrity code').source;
  const startsWithIes = parseOpenPart(reader, frame, hasIes);
  if (frame.mic.length > 0) trace?.read('integrity code', toHex(frame.mic), frame.mic, 0, frame.mic.length);

  const privateAt = bodyAt + reader.offset;
  if (!encrypts(security) || reader.remaining === 0) {
    // Read first: an enhanced beacon holds the slot number that its own nonce needs.
    parsePrivatePart(reader, frame, startsWithIes);
    unseal?.(frame, security, privateAt);
    return;
  }
  frame.ciphertext = { bytes: reader.rest('encrypted payload'), startsWithIes };
  const clear = unseal?.(frame, security, privateAt);
  if (!clear) return;
  frame.ciphertext = null;
  trace?.addBuffer('Decrypted', clear);
  parsePrivatePart(new ByteReader(clear, trace), frame, startsWithIes);
}

/** As much of a frame as can be read: past its addresses, a fault leaves what came before it. */
export function readFrame(
  bytes: Uint8Array,
  trace?: Trace,
  unseal?: Unseal,
): { frame: MacFrame | null; error: string | null } {
  const reader = new ByteReader(bytes, trace);
  let frame: MacFrame | null = null;
  trace?.open('IEEE 802.15.4');
  try {
    const type = FRAME_TYPES[(bytes[0] ?? 0) & 7] ?? 'reserved';
    if (isOpaque(type)) frame = macFrame({ type, payload: bytes });
    else {
      const control = parseControl(reader);
      frame = parseAddressing(reader, control);
      if (control.secured) parseSecured(reader, frame, control.hasIes, unseal);
      else parsePrivatePart(reader, frame, parseOpenPart(reader, frame, control.hasIes));
    }
    trace?.close(`${type} frame`);
    return { frame, error: null };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    trace?.closeAll();
    return { frame, error: error.message };
  }
}

export function parseFrame(bytes: Uint8Array, trace?: Trace): Parsed<MacFrame> {
  const { frame, error } = readFrame(bytes, trace);
  return frame && error === null ? { ok: true, value: frame } : { ok: false, error: error ?? '' };
}

export function peekPan(bytes: Uint8Array): number | null {
  const { frame } = readFrame(bytes);
  return frame && panOf(frame);
}

function emitPrivatePart(frame: MacFrame): Uint8Array {
  if (frame.ciphertext) return frame.ciphertext.bytes;
  const { command, payload } = frame;
  const writer = new ByteWriter();
  emitPayloadIes(writer, frame.payloadIes, command !== null || payload.length > 0);
  if (command && frame.version === VERSION_2015) writer.u8(commandId(command));
  if (command) emitCommandFields(writer, command);
  return writer.bytes(payload).finish();
}

/** The part of a frame that is never encrypted, and the part that may be. */
export function emitParts(frame: MacFrame): { open: Uint8Array; private: Uint8Array } {
  const { sequence, destinationPan, sourcePan, security } = frame;
  const hasPayloadIes = frame.ciphertext?.startsWithIes ?? frame.payloadIes.length > 0;
  const privatePart = emitPrivatePart(frame);
  if (security && (security.level === null) !== (frame.version === VERSION_2003)) {
    throw new WireError('a 2003 frame has no security level, and a later one must have one');
  }
  const writer = new ByteWriter();
  emitControl(writer, {
    type: frame.type,
    version: frame.version,
    secured: security !== null,
    pending: frame.pending,
    ackRequest: frame.ackRequest,
    hasSequence: sequence !== null,
    hasIes: hasPayloadIes || frame.headerIes.length > 0,
    destinationMode: addressMode(frame.destination),
    sourceMode: addressMode(frame.source),
    pans: (destinationPan === null ? 0 : DESTINATION_PAN) | (sourcePan === null ? 0 : SOURCE_PAN),
  });
  if (sequence !== null) writer.u8(sequence);
  if (destinationPan !== null) writer.u16le(destinationPan);
  emitAddress(writer, frame.destination);
  if (sourcePan !== null) writer.u16le(sourcePan);
  emitAddress(writer, frame.source);
  if (security) emitSecurity(writer, security);
  emitHeaderIes(
    writer,
    frame.headerIes,
    hasPayloadIes ? 'ies' : privatePart.length > 0 ? 'payload' : 'nothing',
  );
  if (frame.beacon) emitBeacon(writer, frame.beacon);
  if (frame.command && frame.version < VERSION_2015) writer.u8(commandId(frame.command));
  return { open: writer.finish(), private: privatePart };
}

/** Writes the frame as it stands, and encrypts nothing. Throws for one that the standard cannot express. */
export function emitFrame(frame: MacFrame): Uint8Array {
  if (isOpaque(frame.type)) return frame.payload;
  const parts = emitParts(frame);
  return new ByteWriter().bytes(parts.open).bytes(parts.private).bytes(frame.mic).finish();
}
