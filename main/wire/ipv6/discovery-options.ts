import type { Address } from '../../../shared/model/packets';
import { ByteWriter, toHex, WireError, type ByteReader } from '../bytes';
import { addressBytes } from '../ieee802154/address';
import { formatLinkAddress, formatPrefix, type Prefix } from './address';
import { fitting, flag, readFlags, readNamed, readPrefix, writePrefix, type Names } from './fields';
import { emitPrefixInformation, parsePrefixInformation, type PrefixInformation } from './prefix-information';

/** The options of neighbour discovery (RFC 4861, 4.6; RFC 6775, 4). */

/** The 6LoWPAN context option, 6CO (RFC 6775, 4.2). */
interface ContextOption {
  type: 'context';
  id: number;
  prefix: Prefix;
  /** If not, it serves only to decompress. */
  compress: boolean;
  lifetimeMinutes: number;
}

/** RFC 6775, 4.1, with the fields that RFC 8505 added. */
interface Registration {
  type: 'registration';
  status: number;
  opaque: number;
  flags: number;
  transaction: number;
  lifetimeMinutes: number;
  /** An EUI-64, or another proof of ownership. */
  owner: Uint8Array;
}

export type DiscoveryOption =
  | { type: 'source-link-address' | 'target-link-address'; address: Address }
  | PrefixInformation
  | Registration
  | ContextOption
  | { type: 'unknown'; code: number; data: Uint8Array };

const CODES = {
  'source-link-address': 1,
  'target-link-address': 2,
  'prefix-information': 3,
  registration: 33,
  context: 34,
} as const;
const NAMES: Names = {
  1: 'Source link address',
  2: 'Target link address',
  3: 'Prefix information',
  4: 'Redirected header',
  5: 'MTU',
  14: 'Nonce',
  24: 'Route information',
  25: 'DNS servers',
  33: 'Address registration',
  34: '6LoWPAN context',
  35: 'Authoritative border router',
  36: '6LoWPAN capabilities',
};
const STATUSES: Names = {
  0: 'Success',
  1: 'Duplicate address',
  2: 'Neighbour cache full',
  3: 'Moved',
  4: 'Removed',
};
const CONTEXT_FLAGS = { compress: 0x10, contextId: 0x0f };

/** RFC 4944, 8. Null for the address of another kind of link, such as a border router may pass on. */
function readLinkAddress(body: ByteReader): Address | null {
  const size = body.remaining === 14 ? 8 : 2;
  // Contiki does not clear the padding of a long address.
  if (size === 2 && (body.remaining > 6 || body.source.subarray(size).some((byte) => byte !== 0))) {
    return null;
  }
  const address = formatLinkAddress(body.bytes(size, 'address'));
  body.trace?.show(address);
  body.rest('padding');
  return address;
}

function parseContext(body: ByteReader): ContextOption {
  const bits = body.u8('prefix length');
  const flags = readFlags(body, CONTEXT_FLAGS);
  body.u16('reserved');
  const lifetimeMinutes = body.u16('lifetime in minutes');
  const prefix = readPrefix(body, bits, body.remaining, 'prefix');
  return {
    type: 'context',
    id: flags & CONTEXT_FLAGS.contextId,
    prefix,
    compress: (flags & CONTEXT_FLAGS.compress) !== 0,
    lifetimeMinutes,
  };
}

function parseBody(body: ByteReader, code: number): DiscoveryOption {
  if (code === CODES['prefix-information']) return parsePrefixInformation(body);
  if (code === CODES.context) return parseContext(body);
  if (code === CODES.registration) {
    return {
      type: 'registration',
      status: readNamed(body, 'status', STATUSES),
      opaque: body.u8('opaque'),
      flags: body.u8('flags'),
      transaction: body.u8('transaction'),
      lifetimeMinutes: body.u16('lifetime in minutes'),
      owner: body.rest('owner'),
    };
  }
  const source = code === CODES['source-link-address'];
  const address = source || code === CODES['target-link-address'] ? readLinkAddress(body) : null;
  if (address !== null) return { type: source ? 'source-link-address' : 'target-link-address', address };
  return { type: 'unknown', code, data: body.rest('data') };
}

function describe(option: DiscoveryOption): string {
  if ('address' in option) return option.address;
  if ('prefix' in option) return formatPrefix(option.prefix);
  return option.type === 'registration' ? toHex(option.owner) : '';
}

/** Adds to `options` as it goes, so that those before a malformed one are kept. */
export function readDiscoveryOptions(reader: ByteReader, options: DiscoveryOption[]): void {
  while (reader.remaining > 0) {
    reader.trace?.open(NAMES[reader.peek() ?? 0] ?? 'Unknown option');
    const code = readNamed(reader, 'type', NAMES);
    const size = 8 * reader.u8('option length');
    reader.trace?.show(`${size} bytes`);
    if (size === 0) throw new WireError('an option has a length of 0');
    const option = parseBody(reader.part(size - 2, 'option'), code);
    options.push(option);
    reader.trace?.close(describe(option));
  }
}

export function emitDiscoveryOption(writer: ByteWriter, option: DiscoveryOption): void {
  const body = new ByteWriter();
  if (option.type === 'prefix-information') emitPrefixInformation(body, option);
  else if (option.type === 'unknown') body.bytes(option.data);
  else if (option.type === 'context') {
    body
      .u8(option.prefix.bits)
      .u8(flag(option.compress, CONTEXT_FLAGS.compress) | fitting(option.id, 4, 'context'));
    writePrefix(body.u16(0).u16(option.lifetimeMinutes), option.prefix);
  } else if (option.type === 'registration') {
    body.u8(option.status).u8(option.opaque).u8(option.flags).u8(option.transaction);
    body.u16(option.lifetimeMinutes).bytes(option.owner);
  } else body.bytes(addressBytes(option.address));
  const bytes = body.finish();
  const units = Math.ceil((2 + bytes.length) / 8);
  writer.u8(option.type === 'unknown' ? option.code : CODES[option.type]).u8(units);
  writer.bytes(bytes).bytes(new Uint8Array(8 * units - 2 - bytes.length));
}
