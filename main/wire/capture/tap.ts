import type { FcsBytes } from './fcs';

/**
 * The header of link type 283, IEEE 802.15.4 TAP. It is read and written in place, without the byte cursor,
 * since it comes with every frame of a recording.
 */
interface TapFields {
  fcsBytes: 0 | FcsBytes;
  rssi: number | null;
  channel: number | null;
  lqi: number | null;
  asn: number | null;
}

const TLV = { fcs: 0, rss: 1, channel: 3, asn: 7, lqi: 10 };
const FCS_BYTES = [0, 2, 4] as const;
/** With every field present. */
export const LONGEST_TAP_HEADER = 48;

function padded(length: number): number {
  return (length + 3) & ~3;
}

/** The header that lies from `start`, and its length. Null if it is malformed or does not end by `end`. */
export function parseTap(
  view: DataView,
  start: number,
  end: number,
): (TapFields & { length: number }) | null {
  if (end - start < 4 || view.getUint8(start) !== 0) return null;
  const length = view.getUint16(start + 2, true);
  if (length < 4 || length > end - start) return null;

  const tap: TapFields & { length: number } = {
    length,
    fcsBytes: 0,
    rssi: null,
    channel: null,
    lqi: null,
    asn: null,
  };
  for (let at = start + 4; at + 4 <= start + length;) {
    const type = view.getUint16(at, true);
    const size = view.getUint16(at + 2, true);
    at += 4;
    if (at + size > start + length) return null;
    if (type === TLV.fcs && size === 1) {
      const fcsBytes = FCS_BYTES[view.getUint8(at)];
      if (fcsBytes === undefined) return null;
      tap.fcsBytes = fcsBytes;
    } else if (type === TLV.rss && size === 4) {
      // To a hundredth of a decibel, which hides the rounding of a 32-bit float.
      const rssi = Math.round(view.getFloat32(at, true) * 100) / 100;
      if (Number.isFinite(rssi)) tap.rssi = rssi;
    } else if (type === TLV.channel && size === 3) tap.channel = view.getUint16(at, true);
    else if (type === TLV.lqi && size === 1) tap.lqi = view.getUint8(at);
    else if (type === TLV.asn && size === 8) {
      // An ASN has five bytes.
      const high = view.getUint32(at + 4, true);
      if (high <= 0xff) tap.asn = high * 2 ** 32 + view.getUint32(at, true);
    }
    at += padded(size);
  }
  return tap;
}

/** Writes the header from `start`, and returns where it ends. The channel page is given as 0. */
export function emitTap(view: DataView, start: number, fields: TapFields): number {
  let end = start + 4;
  const valueOf = (type: number, size: number): number => {
    const at = end + 4;
    view.setUint16(end, type, true);
    view.setUint16(end + 2, size, true);
    end = at + padded(size);
    return at;
  };
  const { fcsBytes, rssi, channel, lqi, asn } = fields;
  view.setUint32(valueOf(TLV.fcs, 1), FCS_BYTES.indexOf(fcsBytes), true);
  if (rssi !== null) view.setFloat32(valueOf(TLV.rss, 4), rssi, true);
  if (channel !== null) view.setUint32(valueOf(TLV.channel, 3), channel & 0xffff, true);
  if (lqi !== null) view.setUint32(valueOf(TLV.lqi, 1), Math.min(0xff, Math.max(0, lqi)), true);
  if (asn !== null) {
    const at = valueOf(TLV.asn, 8);
    view.setUint32(at, asn % 2 ** 32, true);
    view.setUint32(at + 4, Math.floor(asn / 2 ** 32), true);
  }
  view.setUint16(start, 0, true);
  view.setUint16(start + 2, end - start, true);
  return end;
}
