import { addressMode, SHORT_ADDRESS } from '../../wire/ieee802154/address';
import type { MacFrame } from '../../wire/ieee802154/frame';
import { WISUN_HEADER_IE } from '../../wire/ieee802154/header-ie';

/** Other stacks on the same radio, recognised only so that they can be named. */

const ZIGBEE_HEADER_BYTES = 8;
const ZIGBEE_BEACON_BYTES = 11;
const INTER_PAN = 3;

/** By the network layer's frame control (Zigbee specification, 3.3.1.1). Version 1 is of 2004; 2 is of 2006 on. */
export function isZigbeeData({ payload, source, destination }: MacFrame): boolean {
  const first = payload[0] ?? 0;
  const version = (first >> 2) & 0xf;
  if (version !== 1 && version !== 2) return false;
  if ((first & 3) === INTER_PAN) return first < 0x40 && payload[1] === 0;
  return (
    (first & 0x82) === 0 &&
    (payload[1] ?? 0) < 0x40 &&
    payload.length >= ZIGBEE_HEADER_BYTES &&
    addressMode(source) === SHORT_ADDRESS &&
    addressMode(destination) === SHORT_ADDRESS
  );
}

/** 3.6.7: protocol 0, then the stack profile and the version. */
export function isZigbeeBeacon({ payload }: MacFrame): boolean {
  return payload.length >= ZIGBEE_BEACON_BYTES && payload[0] === 0 && [1, 2].includes((payload[1] ?? 0) >> 4);
}

const UNICAST_TIMING = 1;
const WISUN_FRAMES = [
  'PAN advertisement',
  'PAN advertisement request',
  'PAN configuration',
  'PAN configuration request',
  'data',
  'acknowledgement',
  'key exchange',
];

/** What a Wi-SUN frame calls itself, in the timing IE that every one of them has. Null for any other frame. */
export function wisunFrameName({ headerIes }: MacFrame): string | null {
  for (const ie of headerIes) {
    if (ie.type === 'other' && ie.id === WISUN_HEADER_IE && ie.content[0] === UNICAST_TIMING) {
      return WISUN_FRAMES[(ie.content[1] ?? 0) & 0xf] ?? 'frame';
    }
  }
  return null;
}
