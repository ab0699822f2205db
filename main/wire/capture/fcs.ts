/** The frame check sequences of IEEE 802.15.4-2015, 7.2.10. Both go on the air low byte first. */

export type FcsBytes = 2 | 4;

function tableOf(reflectedPolynomial: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ reflectedPolynomial : crc >>> 1;
    return crc;
  });
}

const TABLE_16 = tableOf(0x8408);
const TABLE_32 = tableOf(0xedb88320);

function divide(table: Int32Array, start: number, bytes: Uint8Array, from: number, to: number): number {
  let crc = start;
  for (let i = from; i < to; i++) crc = (crc >>> 8) ^ (table[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0);
  return crc;
}

/** What a byte leaves after one, two and three more have passed, so that four can be taken at once. */
const [AFTER_1, AFTER_2, AFTER_3] = [1, 2, 3].map((zeros) =>
  TABLE_16.map((crc) => divide(TABLE_16, crc, new Uint8Array(zeros), 0, zeros)),
) as [Int32Array, Int32Array, Int32Array];

export function crc16(bytes: Uint8Array, length = bytes.length): number {
  let crc = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    crc =
      (AFTER_3[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0) ^
      (AFTER_2[(crc >> 8) ^ (bytes[at + 1] ?? 0)] ?? 0) ^
      (AFTER_1[bytes[at + 2] ?? 0] ?? 0) ^
      (TABLE_16[bytes[at + 3] ?? 0] ?? 0);
  }
  return divide(TABLE_16, crc, bytes, at, length);
}

export function crc32(bytes: Uint8Array, length = bytes.length): number {
  return ~divide(TABLE_32, -1, bytes, 0, length) >>> 0;
}

/** Whether the last bytes are the FCS of those before them. */
export function endsInFcs(bytes: Uint8Array, size: FcsBytes = 2): boolean {
  const length = bytes.length - size;
  if (length < 0) return false;
  let stored = 0;
  for (let i = size - 1; i >= 0; i--) stored = stored * 256 + (bytes[length + i] ?? 0);
  return stored === (size === 2 ? crc16(bytes, length) : crc32(bytes, length));
}

/** A copy of the frame with its 16-bit FCS, or with one that is wrong. */
export function withFcs(frame: Uint8Array, good = true): Uint8Array {
  const crc = crc16(frame);
  // Never zero, which readers take for an FCS that was not filled in.
  const fcs = good ? crc : (crc % 0xffff) + 1;
  const bytes = new Uint8Array(frame.length + 2);
  bytes.set(frame);
  bytes[frame.length] = fcs & 0xff;
  bytes[frame.length + 1] = fcs >> 8;
  return bytes;
}
