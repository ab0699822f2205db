import type { SnifferProtocol } from '../../../shared/model/sniffer';
import type { Reception } from '../../wire/sniffer/reception';
import type { Waits } from '../waits';

/** The one boundary over the kinds of serial sniffer. A driver lives as long as one connection. */

/** sensniff's rate. The nRF sniffer is a USB device, and takes any. */
export const SNIFFER_BAUD = 460_800;

export interface HeardFrame extends Reception {
  channel: number | null;
  timeUs: number;
  arrivedUs: number;
  /** `timeUs` is from the device's own clock, and so exact to microseconds between its frames. */
  stamped: boolean;
  /** Tells apart the radios that send to one ZEP port. */
  radio: number;
}

export interface Line {
  write(bytes: Uint8Array): void;
  heard(frame: HeardFrame): void;
  /** Checked after every read, and ended with the connection. */
  waits: Waits;
}

export type Tuning = 'tuned' | 'refused' | 'unanswered';

export interface Driver {
  readonly protocol: SnifferProtocol;
  /** How many messages of this protocol have come. */
  readonly messages: number;
  readonly noiseBytes: number;
  readonly tunable: boolean;
  readonly channel: number | null;
  read(chunk: Uint8Array, arrivedUs: number): void;
  /** The line has fallen silent, or is gone. */
  settle(): void;
  /** Has the device listen on the channel, or where it is for null. It may be repeated without losing frames. */
  listenOn(channel: number | null): Promise<Tuning>;
  stop(): void;
}

/** For a device that has shown that it answers, and for one that may speak another protocol. */
export const ANSWER_MS = { known: 2000, probe: 250 };
