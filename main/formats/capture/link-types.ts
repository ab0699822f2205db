/** The link types that can carry IEEE 802.15.4, by their numbers in the tcpdump registry. */
export const LINK_TYPES = {
  withFcs: 195,
  withPhyHeader: 215,
  withoutFcs: 230,
  tap: 283,
  bsdLoopback: 0,
  ethernet: 1,
  rawIp: 101,
  openBsdLoopback: 108,
  linuxCooked: 113,
  ipv4: 228,
  ipv6: 229,
  linuxCooked2: 276,
} as const;

const RADIOS: readonly number[] = [
  LINK_TYPES.withFcs,
  LINK_TYPES.withPhyHeader,
  LINK_TYPES.withoutFcs,
  LINK_TYPES.tap,
];

const NAMES: Record<number, string> = {
  0: 'loopback',
  1: 'Ethernet',
  9: 'PPP',
  101: 'raw IP',
  105: 'Wi-Fi',
  108: 'loopback',
  113: 'Linux cooked',
  119: 'Wi-Fi',
  127: 'Wi-Fi',
  187: 'Bluetooth',
  189: 'USB',
  201: 'Bluetooth',
  220: 'USB',
  227: 'CAN',
  228: 'raw IP',
  229: 'raw IP',
  249: 'USB',
  251: 'Bluetooth LE',
  256: 'Bluetooth LE',
  270: 'LoRa',
  272: 'Bluetooth LE',
  276: 'Linux cooked',
};

/** `radio`: every packet is a frame. `network`: a packet may hold one, in ZEP. */
export type LinkKind = 'radio' | 'network' | 'foreign';

export function linkKindOf(linkType: number): LinkKind {
  if (RADIOS.includes(linkType)) return 'radio';
  return Object.values<number>(LINK_TYPES).includes(linkType) ? 'network' : 'foreign';
}

export function linkNameOf(linkType: number): string {
  return NAMES[linkType] ?? `link type ${linkType}`;
}
