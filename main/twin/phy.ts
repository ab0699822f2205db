/** The 2.4 GHz radio under every MAC layer (IEEE 802.15.4-2006, 6.3 and 6.5). */

export const SYMBOL_MS = 0.016;
const MS_PER_BYTE = 2 * SYMBOL_MS;
/** Preamble, delimiter and length. */
const PHY_BYTES = 6;
export const LONGEST_FRAME_BYTES = 127;
export const FCS_BYTES = 2;
/** The header and the checksum of a data frame. */
export const MAC_BYTES = 11;
const CAPTURE_RATIO = 2;

export function sendingMs(frameBytes: number): number {
  return (PHY_BYTES + frameBytes) * MS_PER_BYTE;
}

/** A frame survives a collision if it is 3 dB above the sum of the rest. */
export function survives(powerMw: number, restMw: number): boolean {
  return powerMw >= CAPTURE_RATIO * restMw;
}
