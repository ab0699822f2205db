import type { ByteReader, ByteWriter } from '../bytes';
import { formatIpv6, type Ipv6Address } from './address';
import { DISCOVERY_TYPES, emitDiscovery, parseDiscovery, type Discovery } from './discovery';
import type { Names } from './fields';

/** ICMPv6 (RFC 4443), other than RPL. */

interface Echo {
  type: 'echo-request' | 'echo-reply';
  identifier: number;
  sequence: number;
  data: Uint8Array;
}

interface IcmpError {
  type: 'error';
  icmpType: number;
  code: number;
  /** The MTU, or the place of a faulty parameter. */
  parameter: number;
  /** As much as fitted of the packet that caused it. */
  quoted: Uint8Array;
}

export type Icmpv6Message =
  Echo | IcmpError | Discovery | { type: 'other'; icmpType: number; code: number; data: Uint8Array };

export const ICMPV6_CHECKSUM_AT = 2;
export const RPL_TYPE = 155;
const TYPES = { 'echo-request': 128, 'echo-reply': 129, ...DISCOVERY_TYPES } as const;
const LAST_ERROR_TYPE = 4;

export const ICMPV6_NAMES: Names = {
  1: 'Destination unreachable',
  2: 'Packet too big',
  3: 'Time exceeded',
  4: 'Parameter problem',
  128: 'Echo request',
  129: 'Echo reply',
  130: 'Multicast listener query',
  131: 'Multicast listener report',
  132: 'Multicast listener done',
  133: 'Router solicitation',
  134: 'Router advertisement',
  135: 'Neighbour solicitation',
  136: 'Neighbour advertisement',
  137: 'Redirect',
  143: 'Multicast listener report',
  [RPL_TYPE]: 'RPL',
  157: 'Duplicate address request',
  158: 'Duplicate address confirmation',
  159: 'MPL control',
};

/** By type, then by code. */
export const ERROR_REASONS: Readonly<Record<number, Names>> = {
  1: {
    0: 'no route',
    1: 'prohibited',
    2: "beyond the source's scope",
    3: 'address unreachable',
    4: 'port unreachable',
    5: 'source refused by policy',
    6: 'route rejected',
    7: 'error in the source route',
    8: 'headers too long',
    9: 'error in a projected route',
  },
  3: { 0: 'hop limit reached', 1: 'reassembly took too long' },
  4: { 0: 'wrong header field', 1: 'unknown next header', 2: 'unknown option' },
};

export function icmpTypeOf(message: Icmpv6Message): number {
  return 'icmpType' in message ? message.icmpType : TYPES[message.type];
}

/** Where the packet that caused an error was going. */
export function quotedDestination({ quoted }: IcmpError): Ipv6Address | null {
  return quoted.length < 40 ? null : quoted.subarray(24, 40);
}

function parseError(reader: ByteReader, icmpType: number, code: number): IcmpError {
  const parameter = reader.uint(4, icmpType === 2 ? 'MTU' : icmpType === 4 ? 'pointer' : 'reserved');
  const error: IcmpError = { type: 'error', icmpType, code, parameter, quoted: reader.rest('quoted packet') };
  const destination = reader.trace && quotedDestination(error);
  if (destination) {
    reader.trace.bits('Source', formatIpv6(error.quoted.subarray(8)));
    reader.trace.bits('Destination', formatIpv6(destination));
  }
  return error;
}

/** Reads from after the checksum, up to any options. */
export function parseIcmpv6(reader: ByteReader, icmpType: number, code: number): Icmpv6Message {
  if (icmpType >= 1 && icmpType <= LAST_ERROR_TYPE) return parseError(reader, icmpType, code);
  if (icmpType === TYPES['echo-request'] || icmpType === TYPES['echo-reply']) {
    return {
      type: icmpType === TYPES['echo-request'] ? 'echo-request' : 'echo-reply',
      identifier: reader.u16('identifier'),
      sequence: reader.u16('sequence number'),
      data: reader.rest('data'),
    };
  }
  return parseDiscovery(reader, icmpType) ?? { type: 'other', icmpType, code, data: reader.rest('data') };
}

/** The checksum is left 0. */
export function emitIcmpv6(writer: ByteWriter, message: Icmpv6Message): void {
  writer
    .u8(icmpTypeOf(message))
    .u8('code' in message ? message.code : 0)
    .u16(0);
  if ('options' in message) emitDiscovery(writer, message);
  else if (message.type === 'error') writer.uint(4, message.parameter).bytes(message.quoted);
  else if (message.type === 'other') writer.bytes(message.data);
  else writer.u16(message.identifier).u16(message.sequence).bytes(message.data);
}
