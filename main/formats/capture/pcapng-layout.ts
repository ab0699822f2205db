/** The numbers of pcapng (draft-ietf-opsawg-pcapng) that the reader and the writer share. */

export const BLOCKS = {
  section: 0x0a0d0d0a,
  interface: 1,
  obsoletePacket: 2,
  simplePacket: 3,
  enhancedPacket: 6,
} as const;

/** A code has its meaning within one type of block. */
export const OPTIONS = {
  end: 0,
  application: 4,
  interfaceName: 2,
  timeResolution: 9,
  fcsLength: 13,
  timeOffset: 14,
  packetFlags: 2,
} as const;

export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const CRC_ERROR_FLAG = 1 << 24;

/** In one section. It is our limit, not the format's. */
export const MOST_INTERFACES = 1024;

export function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}
