import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { fitting } from '../ipv6/fields';
import { DISPATCHES } from './dispatch';

/** FRAG1 and FRAGN (RFC 4944, 5.3). Sizes and offsets count the bytes of the uncompressed packet. */
export interface Fragment {
  type: 'first' | 'next';
  tag: number;
  datagramBytes: number;
  offsetBytes: number;
}

export const FRAGMENT_HEADER_BYTES = { first: 4, next: 5 };
export const FRAGMENT_UNIT_BYTES = 8;

export function parseFragment(reader: ByteReader, type: Fragment['type']): Fragment {
  const datagramBytes = reader.u16('datagram size') & 0x7ff;
  reader.trace?.show(`${datagramBytes} bytes`);
  const tag = reader.u16('datagram tag');
  if (type === 'first') return { type, tag, datagramBytes, offsetBytes: 0 };

  const offsetBytes = FRAGMENT_UNIT_BYTES * reader.u8('offset');
  reader.trace?.show(`${offsetBytes} bytes`);
  if (offsetBytes === 0) throw new WireError('only the first fragment can start at byte 0');
  const end = offsetBytes + reader.remaining;
  if (end > datagramBytes) throw new WireError(`it runs to byte ${end} of a datagram of ${datagramBytes}`);
  return { type, tag, datagramBytes, offsetBytes };
}

export function emitFragment(writer: ByteWriter, fragment: Fragment): void {
  writer
    .u16((DISPATCHES[fragment.type].value << 8) | fitting(fragment.datagramBytes, 11, 'datagram size'))
    .u16(fragment.tag);
  if (fragment.type === 'next') writer.u8(fragment.offsetBytes / FRAGMENT_UNIT_BYTES);
}
