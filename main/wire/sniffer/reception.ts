import { endsInFcs } from '../capture/fcs';
import { parseTiTrailer } from '../capture/ti-trailer';
import type { CapturedFrame } from '../captured-frame';

/** A frame, and what the radio said about it. */
export type Reception = Pick<CapturedFrame, 'bytes' | 'fcs' | 'rssi' | 'lqi'>;

export const TRAILER_BYTES = 2;

/** For a frame that ends in the TI trailer. Some firmware leaves the true FCS there instead. */
export function receptionOf(withTrailer: Uint8Array): Reception {
  const bytes = withTrailer.subarray(0, -TRAILER_BYTES);
  if (endsInFcs(withTrailer)) return { bytes, fcs: 'good', rssi: null, lqi: null };
  const { rssi, lqi, crcGood } = parseTiTrailer(withTrailer);
  return { bytes, fcs: crcGood ? 'good' : 'bad', rssi, lqi };
}

/** Printable ASCII, white space, or the escape that starts a terminal's colour code. */
export function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d || byte === 0x1b;
}
