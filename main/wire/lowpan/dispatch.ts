/** What the first byte of a 6LoWPAN header announces (RFC 4944, 5.1; RFC 6282, 2; RFC 8025; RFC 8931, 5). */

export const DISPATCHES = {
  uncompressed: { value: 0x41, mask: 0xff },
  hc1: { value: 0x42, mask: 0xff },
  broadcast: { value: 0x50, mask: 0xff },
  iphc: { value: 0x60, mask: 0xe0 },
  mesh: { value: 0x80, mask: 0xc0 },
  first: { value: 0xc0, mask: 0xf8 },
  next: { value: 0xe0, mask: 0xf8 },
  recoverable: { value: 0xe8, mask: 0xfe },
  'recoverable-ack': { value: 0xea, mask: 0xfe },
  /** Only pages 0 and 1 are in use. */
  page: { value: 0xf0, mask: 0xfe },
} as const;
type Dispatch = keyof typeof DISPATCHES;

const BY_BYTE = Array.from({ length: 256 }, (_, byte) =>
  (Object.keys(DISPATCHES) as Dispatch[]).find(
    (name) => (byte & DISPATCHES[name].mask) === DISPATCHES[name].value,
  ),
);

/** Undefined for a byte that is not 6LoWPAN. */
export function dispatchOf(byte: number | undefined): Dispatch | undefined {
  return BY_BYTE[byte ?? 0];
}
