/** Whether a frame's own content proves that it ends exactly here. Most frames cannot tell. */
export function provesWhole(frame: Uint8Array): boolean {
  // An immediate acknowledgement: IEEE 802.15.4-2015, 7.3.3.
  return frame.length === 3 && ((frame[0] ?? 0) & 0xef) === 0x02 && ((frame[1] ?? 0) & 0xef) === 0;
}
