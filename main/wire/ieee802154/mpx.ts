import { parseWith, WireError, type ByteReader, type Parsed } from '../bytes';
import type { Trace } from '../trace';
import { formatShort } from './address';

/** The MPX IE (IEEE 802.15.9-2016, 7.3), in which Wi-SUN carries 6LoWPAN and its key exchange. */
export interface Mpx {
  /** A transfer in several frames is recognised, but not put together. */
  carries: 'lowpan' | 'eapol' | 'fragment' | 'abort' | 'other';
  multiplexId: number | null;
  payload: Uint8Array;
}

const TRANSFERS: Record<number, string> = {
  0: 'whole',
  1: 'whole, with a short multiplex ID',
  2: 'fragment',
  4: 'last fragment',
  6: 'abort',
};
const KEY_MANAGEMENT = 0x0001;
/** RFC 7973. */
const LOWPAN = 0xa0ed;
/** 802.1X, and the 802.11 four-way and group key handshakes (Table 21). */
const EAPOL_PROTOCOLS = [1, 6, 7];

function parseContent(reader: ByteReader): Mpx {
  const control = reader.u8('transaction control');
  const transfer = control & 7;
  const name = TRANSFERS[transfer];
  if (!name) throw new WireError(`transfer type ${transfer} is reserved`);
  reader.trace?.show(name);
  reader.trace?.bits(transfer === 1 ? 'Multiplex ID' : 'Transaction', control >> 3);

  let carries: Mpx['carries'] = transfer === 6 ? 'abort' : 'fragment';
  let multiplexId: number | null = null;
  if (transfer <= 1) {
    multiplexId = transfer === 1 ? control >> 3 : reader.u16le('multiplex ID');
    if (transfer === 0) reader.trace?.show(formatShort(multiplexId));
    const eapol = multiplexId === KEY_MANAGEMENT && EAPOL_PROTOCOLS.includes(reader.u8('key protocol'));
    carries = eapol ? 'eapol' : multiplexId === LOWPAN ? 'lowpan' : 'other';
  } else if (carries === 'fragment') reader.u8('fragment number');
  return { carries, multiplexId, payload: reader.part(reader.remaining, 'payload').source };
}

export function parseMpx(content: Uint8Array, trace?: Trace): Parsed<Mpx> {
  return parseWith(content, parseContent, trace);
}
