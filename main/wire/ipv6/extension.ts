import { ByteWriter, WireError, type ByteReader } from '../bytes';
import type { Ipv6Address } from './address';
import { flag, readFlags, type Names } from './fields';
import { emitOptions, padding, parseOptions, type Ipv6Option } from './options';
import { emitRouting, parseRouting, type RoutingHeader } from './routing';

/** Extension headers (RFC 8200, 4). Their bodies are the same whether 6LoWPAN compressed them or not. */

export const PROTOCOLS = {
  'hop-by-hop': 0,
  tcp: 6,
  udp: 17,
  ipv6: 41,
  routing: 43,
  fragment: 44,
  icmpv6: 58,
  none: 59,
  destination: 60,
  mobility: 135,
} as const;

export const PROTOCOL_NAMES: Names = {
  0: 'Hop-by-hop options',
  6: 'TCP',
  17: 'UDP',
  41: 'IPv6',
  43: 'Routing header',
  44: 'Fragment header',
  50: 'IPsec ESP',
  51: 'IPsec AH',
  58: 'ICMPv6',
  59: 'No next header',
  60: 'Destination options',
  135: 'Mobility header',
};

export type ExtensionHeader =
  | { type: 'hop-by-hop' | 'destination'; options: Ipv6Option[] }
  | RoutingHeader
  | { type: 'fragment'; offsetBytes: number; more: boolean; identification: number }
  | { type: 'mobility'; data: Uint8Array };

/** In the order of their 6LoWPAN identifiers (RFC 6282, 4.2). */
export const EXTENSIONS: readonly number[] = [
  PROTOCOLS['hop-by-hop'],
  PROTOCOLS.routing,
  PROTOCOLS.fragment,
  PROTOCOLS.destination,
  PROTOCOLS.mobility,
];
export const FRAGMENT_BODY_BYTES = 6;
const FRAGMENT_FLAGS = { offsetInUnitsOfEightBytes: 0xfff8, moreFragments: 1 };

export function protocolOfExtension(header: ExtensionHeader): number {
  return PROTOCOLS[header.type === 'source-route' ? 'routing' : header.type];
}

/** The size of a whole header: its first two bytes and its body, padded to a multiple of eight. */
export function extensionBytes(bodyBytes: number): number {
  return (2 + bodyBytes + 7) & ~7;
}

/** The body is what follows the next header and length fields. */
export function parseExtensionBody(
  body: ByteReader,
  protocol: number,
  destination: Ipv6Address,
): ExtensionHeader {
  switch (protocol) {
    case PROTOCOLS['hop-by-hop']:
      return { type: 'hop-by-hop', options: parseOptions(body) };
    case PROTOCOLS.destination:
      return { type: 'destination', options: parseOptions(body) };
    case PROTOCOLS.routing:
      return parseRouting(body, destination);
    case PROTOCOLS.fragment: {
      const flags = readFlags(body, FRAGMENT_FLAGS, 2);
      return {
        type: 'fragment',
        offsetBytes: flags & 0xfff8,
        more: (flags & 1) !== 0,
        identification: body.uint(4, 'identification'),
      };
    }
    default:
      return { type: 'mobility', data: body.rest('data') };
  }
}

/** Options are not padded. */
export function emitExtensionBody(header: ExtensionHeader, destination: Ipv6Address): Uint8Array {
  if ('options' in header) return emitOptions(header.options);
  if (header.type === 'fragment') {
    if (header.offsetBytes % 8 !== 0) throw new WireError('a fragment must start at a multiple of 8 bytes');
    return new ByteWriter()
      .u16(header.offsetBytes | flag(header.more, 1))
      .uint(4, header.identification)
      .finish();
  }
  const body = header.type === 'mobility' ? header.data : emitRouting(header, destination);
  if (body.length % 8 !== 6) throw new WireError(`a ${header.type} header must fill a multiple of 8 bytes`);
  return body;
}

export function emitExtension(
  writer: ByteWriter,
  header: ExtensionHeader,
  next: number,
  destination: Ipv6Address,
): void {
  const body = emitExtensionBody(header, destination);
  const size = extensionBytes(body.length);
  writer
    .u8(next)
    .u8(size / 8 - 1)
    .bytes(body)
    .bytes(padding(size - 2 - body.length));
}
