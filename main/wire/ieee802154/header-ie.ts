import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';
import { parseDescriptor } from './ie';

/** Header information elements (IEEE 802.15.4-2015, 7.4.2). Terminations are implied, and not listed. */
export type HeaderIe =
  | { type: 'time-correction'; correctionUs: number; nack: boolean }
  | { type: 'other'; id: number; content: Uint8Array };

export const WISUN_HEADER_IE = 0x2a;
const TIME_CORRECTION = 0x1e;
const BEFORE_PAYLOAD_IES = 0x7e;
const BEFORE_PAYLOAD = 0x7f;
const MAX_CONTENT_BYTES = 0x7f;
const NACK = 0x8000;

/** Table 7-7. */
const NAMES: Record<number, string> = {
  0x00: 'Vendor-specific',
  0x1a: 'CSL',
  0x1b: 'RIT',
  0x1c: 'DSME PAN descriptor',
  0x1d: 'Rendezvous time',
  [TIME_CORRECTION]: 'Time correction',
  0x21: 'Extended DSME PAN descriptor',
  0x29: 'Global time',
  [WISUN_HEADER_IE]: 'Wi-SUN',
  [BEFORE_PAYLOAD_IES]: 'End of header IEs; payload IEs follow',
  [BEFORE_PAYLOAD]: 'End of header IEs',
};

/** 7.4.2.7: twelve signed bits of microseconds. */
function parseTimeCorrection(reader: ByteReader): HeaderIe {
  const bits = reader.u16le('time synchronisation');
  const correctionUs = (bits << 20) >> 20;
  const nack = (bits & NACK) !== 0;
  reader.trace?.show(`${correctionUs} µs${nack ? ', refused' : ''}`);
  reader.trace?.bits('Correction', `${correctionUs} µs`);
  reader.trace?.bits('Frame refused (NACK)', nack);
  return { type: 'time-correction', correctionUs, nack };
}

/** Adds to `ies`, which so keeps what came before a fault. Returns whether payload IEs follow. */
export function parseHeaderIes(reader: ByteReader, ies: HeaderIe[]): boolean {
  while (reader.remaining > 0) {
    const id = (((reader.peek(1) ?? 0) << 1) | ((reader.peek() ?? 0) >> 7)) & 0xff;
    reader.trace?.open('Header IE');
    const length = parseDescriptor(reader, id, MAX_CONTENT_BYTES, false);
    const content = reader.part(length, 'header IE');
    const last = id === BEFORE_PAYLOAD_IES || id === BEFORE_PAYLOAD;
    if (id === TIME_CORRECTION && length === 2) ies.push(parseTimeCorrection(content));
    else if (!last) ies.push({ type: 'other', id, content: content.rest('content') });
    reader.trace?.close(NAMES[id] ?? `unknown (${hexOf(id)})`);
    if (last) return id === BEFORE_PAYLOAD_IES;
  }
  return false;
}

export function emitHeaderIes(
  writer: ByteWriter,
  ies: HeaderIe[],
  next: 'ies' | 'payload' | 'nothing',
): void {
  for (const ie of ies) {
    if (ie.type === 'time-correction') {
      if (ie.correctionUs !== (ie.correctionUs << 20) >> 20) {
        throw new WireError(`a time correction of ${ie.correctionUs} µs does not fit in twelve bits`);
      }
      writer.u16le((TIME_CORRECTION << 7) | 2).u16le((ie.correctionUs & 0xfff) | (ie.nack ? NACK : 0));
    } else {
      if (ie.content.length > MAX_CONTENT_BYTES) throw new WireError('a header IE holds at most 127 bytes');
      writer.u16le((ie.id << 7) | ie.content.length).bytes(ie.content);
    }
  }
  if (next === 'ies') writer.u16le(BEFORE_PAYLOAD_IES << 7);
  else if (next === 'payload' && ies.length > 0) writer.u16le(BEFORE_PAYLOAD << 7);
}
