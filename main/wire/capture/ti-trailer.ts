/** What TI's CC24xx and CC25xx radios put in place of the FCS, and other sniffers after them. */
interface TiTrailer {
  /** In dBm, if the firmware has applied its radio's offset. */
  rssi: number;
  /** 0 to 127. */
  lqi: number;
  crcGood: boolean;
}

/** Reads the last two bytes. */
export function parseTiTrailer(bytes: Uint8Array): TiTrailer {
  const last = bytes[bytes.length - 1] ?? 0;
  return { rssi: ((bytes[bytes.length - 2] ?? 0) << 24) >> 24, lqi: last & 0x7f, crcGood: last >= 0x80 };
}

/** A copy of the frame with the trailer. Values that do not fit are clamped. */
export function withTiTrailer(frame: Uint8Array, { rssi, lqi, crcGood }: TiTrailer): Uint8Array {
  const bytes = new Uint8Array(frame.length + 2);
  bytes.set(frame);
  bytes[frame.length] = Math.max(-128, Math.min(127, Math.round(rssi)));
  bytes[frame.length + 1] = (crcGood ? 0x80 : 0) | Math.min(127, lqi);
  return bytes;
}
