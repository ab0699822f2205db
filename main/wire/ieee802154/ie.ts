import { counted } from '../../../shared/units';
import { hexOf, WireError, type ByteReader, type ByteWriter } from '../bytes';

/** The two bytes that begin every information element (IEEE 802.15.4-2015, 7.4.2.1, 7.4.3.1 and 7.4.4.1). */

/** Set in payload IEs, and in nested IEs of the long form. */
const LONG_FORM = 0x8000;
export const MAX_LONG_BYTES = 0x7ff;

/** Returns the length of the content. */
export function parseDescriptor(reader: ByteReader, id: number, lengthMask: number, long: boolean): number {
  const bits = reader.u16le('IE descriptor');
  reader.trace?.show(`ID ${hexOf(id)}, ${counted(bits & lengthMask, 'byte')}`);
  if (bits >= LONG_FORM !== long) {
    throw new WireError(long ? 'a header IE lies among the payload IEs' : 'a payload IE lies in the header');
  }
  return bits & lengthMask;
}

export function emitLongIe(writer: ByteWriter, id: number, content: Uint8Array): void {
  if (content.length > MAX_LONG_BYTES) throw new WireError(`an IE holds at most ${MAX_LONG_BYTES} bytes`);
  writer.u16le(LONG_FORM | (id << 11) | content.length).bytes(content);
}
