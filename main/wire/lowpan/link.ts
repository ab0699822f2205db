import type { Address } from '../../../shared/model/packets';
import type { Ipv6Address, Prefix } from '../ipv6/address';
import type { Ipv6Packet } from '../ipv6/packet';
import { Reading } from '../ipv6/reading';
import type { UdpHeader } from '../ipv6/udp';

export const CONTEXT_COUNT = 16;

export interface Context extends Prefix {
  guessed?: boolean;
}

/** What compression leaves out because both ends know it. */
export interface Link {
  /** Of the MAC header, or of the mesh header if there is one. */
  source: Address | null;
  destination: Address | null;
  /** By identifier. */
  contexts: readonly (Context | undefined)[];
  /** The DODAG ID, against which 6LoRH compresses. */
  root: Ipv6Address | null;
}

/** Where a left-out interface identifier comes from: a link address, or the packet around this one. */
export type Origin = Address | Ipv6Address | null;

/** Where the compressed headers end: in which packet, and at which protocol or compressed UDP header. */
export interface Tail {
  packet: Ipv6Packet;
  next: number | UdpHeader;
}

export class LowpanReading extends Reading {
  /** A bit for each context that an address needed. */
  contextsUsed = 0;
  /** The size that the compressed headers so far would have in plain IPv6. */
  expandedBytes = 0;
}
