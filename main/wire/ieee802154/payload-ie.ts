import { ByteWriter, hexOf, type ByteReader } from '../bytes';
import { emitLongIe, MAX_LONG_BYTES, parseDescriptor } from './ie';
import { emitNestedIes, parseNestedIes, type NestedIe } from './nested-ie';

/** Payload information elements (IEEE 802.15.4-2015, 7.4.3). The termination is implied, and not listed. */
export type PayloadIe =
  | { type: 'mlme'; ies: NestedIe[] }
  /** RFC 8137. */
  | { type: 'ietf'; subId: number; content: Uint8Array }
  | { type: 'other'; group: number; content: Uint8Array };

export const MPX_GROUP = 0x3;
const MLME_GROUP = 0x1;
const IETF_GROUP = 0x5;
const TERMINATION = 0xf;

const NAMES: Record<number, string> = {
  0x0: 'Encapsulated data',
  [MLME_GROUP]: 'MAC management (MLME)',
  0x2: 'Vendor-specific',
  [MPX_GROUP]: 'Multiplexed data (MPX)',
  0x4: 'Wi-SUN',
  [IETF_GROUP]: 'IETF',
  [TERMINATION]: 'End of payload IEs',
};

function parseContent(reader: ByteReader, group: number): PayloadIe {
  if (group === MLME_GROUP) return { type: 'mlme', ies: parseNestedIes(reader) };
  if (group === IETF_GROUP) {
    return { type: 'ietf', subId: reader.u8('subtype'), content: reader.rest('content') };
  }
  return { type: 'other', group, content: reader.rest('content') };
}

/** Adds to `ies`, which so keeps what came before a fault. */
export function parsePayloadIes(reader: ByteReader, ies: PayloadIe[]): void {
  while (reader.remaining > 0) {
    const group = ((reader.peek(1) ?? 0) >> 3) & 0xf;
    reader.trace?.open('Payload IE');
    const content = reader.part(parseDescriptor(reader, group, MAX_LONG_BYTES, true), 'payload IE');
    if (group !== TERMINATION) ies.push(parseContent(content, group));
    reader.trace?.close(NAMES[group] ?? `unknown (${hexOf(group)})`);
    if (group === TERMINATION) return;
  }
}

export function emitPayloadIes(writer: ByteWriter, ies: PayloadIe[], payloadFollows: boolean): void {
  for (const ie of ies) {
    if (ie.type === 'mlme') emitLongIe(writer, MLME_GROUP, emitNestedIes(ie.ies));
    else if (ie.type === 'other') emitLongIe(writer, ie.group, ie.content);
    else emitLongIe(writer, IETF_GROUP, new ByteWriter().u8(ie.subId).bytes(ie.content).finish());
  }
  if (ies.length > 0 && payloadFollows) emitLongIe(writer, TERMINATION, new Uint8Array(0));
}
