import type { NodeId } from '../../../shared/model/fields';
import type { Ticket } from '../measure/flow-meter';
import { MAC_BYTES, sendingMs } from '../phy';

/** What TSCH puts on the air, and how long that keeps a radio on. */

/** Carried by enhanced beacons: the slotframe that takes over from formation, and when. */
export interface Announcement {
  slotframe: number;
  fromAsn: number;
  reportPeriodMs: number;
}

/** A packet of the layer above. */
export interface Message {
  bytes: Uint8Array;
  /** Only data packets have one. */
  ticket: Ticket | null;
}

export interface Frame {
  from: NodeId;
  /** Null for a broadcast. */
  to: NodeId | null;
  /** The channel number, 11 to 26. */
  channel: number;
  shared: boolean;
  /** Null for an enhanced beacon. */
  message: Message | null;
  /** These two are read from enhanced beacons only. `crowd` is how many nodes the sender has to listen to. */
  announcement: Announcement | null;
  crowd: number;
}

/** What a node's enhanced beacon tells a sniffer. */
export interface Advertisement {
  /** To its root; null while it has no route. */
  hops: number | null;
  /** The length of the slotframe in force; null while the network forms. */
  slotframe: number | null;
}

/** A `nack` says that the frame arrived but the receiver has no room for it. */
export type Outcome = 'ack' | 'nack' | 'silence';

const BEACON_BYTES = 35;
const ACK_BYTES = 17;

/** macTsRxWait: how long a receiver listens for a frame. One that comes starts half way through. */
export const RX_WAIT_MS = 2.2;
/** macTsAckWait, likewise. */
export const ACK_WAIT_MS = 0.4;
export const ACK_MS = sendingMs(ACK_BYTES);

export function airtimeMs({ message }: Frame): number {
  return sendingMs(message ? MAC_BYTES + message.bytes.length : BEACON_BYTES);
}

const ALL_CHANNELS = [16, 17, 23, 18, 26, 15, 25, 22, 19, 11, 12, 13, 24, 14, 20, 21];
const CLEAR_OF_WIFI = [15, 25, 26, 20];

/** Whether the sequence is the standard's default one, whole. */
export function hopsByDefault(channels: number): boolean {
  return channels === ALL_CHANNELS.length;
}

/** Up to four channels lie between those of Wi-Fi; more follow the standard's default sequence. */
export function hoppingSequence(channels: number): number[] {
  return (channels <= CLEAR_OF_WIFI.length ? CLEAR_OF_WIFI : ALL_CHANNELS).slice(0, channels);
}
