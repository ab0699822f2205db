import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from './address';
import { emitDiscoveryOption, type DiscoveryOption } from './discovery-options';
import { flag, readFlags } from './fields';

/** Neighbour discovery (RFC 4861, 4.1 to 4.4). */
export type Discovery = { options: DiscoveryOption[] } & (
  | { type: 'router-solicitation' }
  | {
      type: 'router-advertisement';
      hopLimit: number;
      flags: number;
      lifetimeS: number;
      reachableMs: number;
      retransmitMs: number;
    }
  | { type: 'neighbour-solicitation'; target: Ipv6Address }
  | {
      type: 'neighbour-advertisement';
      router: boolean;
      solicited: boolean;
      override: boolean;
      target: Ipv6Address;
    }
);

export const DISCOVERY_TYPES = {
  'router-solicitation': 133,
  'router-advertisement': 134,
  'neighbour-solicitation': 135,
  'neighbour-advertisement': 136,
} as const;

const ROUTER_FLAGS = { managedAddresses: 0x80, otherConfiguration: 0x40, preference: 0x18 };
const NEIGHBOUR_FLAGS = { router: 0x80, solicited: 0x40, override: 0x20 };

/** Reads up to the options. Null for another ICMPv6 type. */
export function parseDiscovery(reader: ByteReader, icmpType: number): Discovery | null {
  switch (icmpType) {
    case DISCOVERY_TYPES['router-solicitation']:
      reader.uint(4, 'reserved');
      return { type: 'router-solicitation', options: [] };
    case DISCOVERY_TYPES['router-advertisement']:
      return {
        type: 'router-advertisement',
        hopLimit: reader.u8('hop limit'),
        flags: readFlags(reader, ROUTER_FLAGS),
        lifetimeS: reader.u16('router lifetime in seconds'),
        reachableMs: reader.uint(4, 'reachable time in ms'),
        retransmitMs: reader.uint(4, 'retransmission time in ms'),
        options: [],
      };
    case DISCOVERY_TYPES['neighbour-solicitation']:
      reader.uint(4, 'reserved');
      return { type: 'neighbour-solicitation', target: readAddress(reader, 'target'), options: [] };
    case DISCOVERY_TYPES['neighbour-advertisement']: {
      const flags = readFlags(reader, NEIGHBOUR_FLAGS);
      reader.uint(3, 'reserved');
      return {
        type: 'neighbour-advertisement',
        router: (flags & NEIGHBOUR_FLAGS.router) !== 0,
        solicited: (flags & NEIGHBOUR_FLAGS.solicited) !== 0,
        override: (flags & NEIGHBOUR_FLAGS.override) !== 0,
        target: readAddress(reader, 'target'),
        options: [],
      };
    }
    default:
      return null;
  }
}

export function emitDiscovery(writer: ByteWriter, message: Discovery): void {
  if (message.type === 'router-advertisement') {
    writer.u8(message.hopLimit).u8(message.flags).u16(message.lifetimeS);
    writer.uint(4, message.reachableMs).uint(4, message.retransmitMs);
  } else if (message.type === 'neighbour-advertisement') {
    const { router, solicited, override } = NEIGHBOUR_FLAGS;
    writer
      .u8(
        flag(message.router, router) | flag(message.solicited, solicited) | flag(message.override, override),
      )
      .uint(3, 0);
  } else writer.uint(4, 0);
  if ('target' in message) writer.bytes(message.target);
  for (const option of message.options) emitDiscoveryOption(writer, option);
}
