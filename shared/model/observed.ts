import type { Finding } from './finding';
import type { Address, FrameKind, UndecodedCause } from './packets';

/** A network as it was heard on the air. Times are seconds since the first frame. */

export interface ObservedNode {
  address: Address;
  /** The last that it announced in a DIO. */
  rank: number | null;
  parent: Address | null;
  root: boolean;
  /** From the root: along known parents, else as the node's own beacons say. */
  hops: number | null;
  /** `unheard`: others send to it or name it, but the sniffer never heard it. `silent`: it has stopped. */
  state: 'active' | 'silent' | 'unheard';
  /** Frames that it sent. */
  frames: number;
  firstS: number;
  /** When it last sent. */
  lastS: number | null;
  /** Mean, at the sniffer. */
  rssi: number | null;
  /** The share of its unicast transmissions that were retries. */
  retryRate: number | null;
  parentChanges: number;
  /** 0 to 1, where its protocol tells. */
  battery: number | null;
}

/** One direction, known from unicast frames or from a node's own report of its neighbours. */
export interface ObservedLink {
  from: Address;
  to: Address;
  /** Transmissions, retries included and copies left out. */
  attempts: number;
  retries: number;
  acknowledged: number;
  /** Null where the capture cannot tell a retry from a copy. */
  retryRate: number | null;
  /** As `to` reported it. */
  rssi: number | null;
  lastS: number;
}

export interface ObservedCell {
  slotframe: number;
  /** In slots, if a beacon gave it. */
  slotframeLength: number | null;
  slot: number;
  /** The channel offset. */
  channel: number;
  /** Both null for a cell that beacons offer to all. */
  from: Address | null;
  to: Address | null;
  shared: boolean;
  origin: 'beacon' | 'sixp' | 'openpath';
  /** The frame that made it known. */
  frame: number;
}

export interface ObservedNetwork {
  atS: number;
  nodes: ObservedNode[];
  links: ObservedLink[];
  cells: ObservedCell[];
}

export interface ObservedChannel {
  channel: number;
  frames: number;
  attempts: number;
  /** The share of unicast attempts on this channel that had to be repeated. */
  failureRate: number | null;
}

export interface CaptureFinding extends Finding<Address> {
  /** The numbers of a few frames that show it. */
  frames: number[];
  /** A moment at which the map shows it. Null if that is the end of the capture. */
  atS: number | null;
  /** For the rule `undecoded-frames`. */
  cause?: UndecodedCause;
}

/** What `inspect --json` prints: the network as last known, and what is wrong with it. */
export interface CaptureReport extends Omit<ObservedNetwork, 'atS'> {
  /** IEEE 802.15.4 frames. */
  frames: number;
  /** When the first was heard, in ISO 8601. */
  start: string | null;
  durationS: number;
  /** In the user's words: `TSCH`, `6LoWPAN`, `RPL, storing`, `SDN-WISE`. */
  protocols: string[];
  pans: string[];
  /** Frames of each kind, repeats included. */
  counts: Record<FrameKind, number>;
  undecoded: Partial<Record<UndecodedCause, number>>;
  decrypted: number;
  /** The last time at which a cell other than a beacon's held. */
  lastCellsS: number | null;
  channels: ObservedChannel[];
  /** Frames in each of at most 256 equal steps. */
  activity: { stepS: number; frames: number[] };
  /** What had to be worked out or assumed, such as the checksum convention. */
  notes: string[];
  findings: CaptureFinding[];
}
