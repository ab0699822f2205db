import { counted } from '../../../shared/units';
import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { ADDRESS_BYTES, sharedBytes, type Ipv6Address } from '../ipv6/address';
import { fitting, flag, readFlags, readNamed, type Names } from '../ipv6/fields';
import { describeRplInformation, rplInformation, type RplInformation } from '../ipv6/options';

/** The 6LoWPAN routing headers, 6LoRH (RFC 8138), as they are sent. An address is only its last bytes. */
export type RoutingHeader =
  | RplInformation
  | { type: 'hops'; suffixes: Uint8Array[] }
  | { type: 'tunnel'; hopLimit: number; encapsulator: Uint8Array }
  | { type: 'elective'; code: number; data: Uint8Array };

const CRITICAL = 0x80;
const ELECTIVE = 0xa0;
const RPI = 5;
const TUNNEL = 6;
/** By type (5.1). */
const SUFFIX_BYTES = [1, 2, 4, 8, 16];
const MAX_HOPS_IN_HEADER = 32;
const RPI_FLAGS = {
  down: 0x10,
  rankError: 0x08,
  forwardingError: 0x04,
  instanceLeftOut: 0x02,
  shortRank: 0x01,
};
const HOPS_FLAGS = { hopsAfterTheFirst: 0x1f };
const ELECTIVE_FLAGS = { length: 0x1f };
const CRITICAL_NAMES: Names = {
  ...Object.fromEntries(
    SUFFIX_BYTES.map((size, code) => [code, `Source route, ${counted(size, 'byte')} for each hop`]),
  ),
  [RPI]: 'RPL packet information',
};
const ELECTIVE_NAMES: Names = { [TUNNEL]: 'IP in IP', 7: 'Deadline' };

/** In page 1, these bytes do not mean a mesh header. */
export function startsRoutingHeader(byte: number | undefined): boolean {
  return ((byte ?? 0) & 0xc0) === CRITICAL;
}

/** 6.3. A short rank is the high byte. */
function parseRpi(reader: ByteReader): RplInformation {
  const flags = readFlags(reader, RPI_FLAGS);
  readNamed(reader, 'type', CRITICAL_NAMES);
  const instance = flags & RPI_FLAGS.instanceLeftOut ? 0 : reader.u8('instance');
  const senderRank = flags & RPI_FLAGS.shortRank ? reader.u8('sender rank') << 8 : reader.u16('sender rank');
  reader.trace?.show(String(senderRank));
  return rplInformation({
    down: (flags & RPI_FLAGS.down) !== 0,
    rankError: (flags & RPI_FLAGS.rankError) !== 0,
    forwardingError: (flags & RPI_FLAGS.forwardingError) !== 0,
    instance,
    senderRank,
  });
}

function parseHops(reader: ByteReader): RoutingHeader {
  const count = (readFlags(reader, HOPS_FLAGS) & HOPS_FLAGS.hopsAfterTheFirst) + 1;
  const code = readNamed(reader, 'type', CRITICAL_NAMES);
  const size = SUFFIX_BYTES[code];
  if (size === undefined) throw new WireError(`type ${code} is unknown, and cannot be skipped`);
  return { type: 'hops', suffixes: reader.list(count, () => reader.bytes(size, 'hop')) };
}

/** 4.1 and 7. */
function parseElective(reader: ByteReader): RoutingHeader {
  const length = readFlags(reader, ELECTIVE_FLAGS) & ELECTIVE_FLAGS.length;
  const code = readNamed(reader, 'type', ELECTIVE_NAMES);
  const body = reader.part(length, 'header');
  if (code !== TUNNEL) return { type: 'elective', code, data: body.rest('data') };
  if (length > 1 + ADDRESS_BYTES) throw new WireError(`the encapsulator's address has ${length - 1} bytes`);
  return { type: 'tunnel', hopLimit: body.u8('hop limit'), encapsulator: body.rest('encapsulator') };
}

function describe(header: RoutingHeader): string {
  if (header.type === 'rpl') return describeRplInformation(header);
  if (header.type === 'hops') return `Source route, ${counted(header.suffixes.length, 'hop')}`;
  return ELECTIVE_NAMES[header.type === 'tunnel' ? TUNNEL : header.code] ?? '';
}

export function parseRoutingHeader(reader: ByteReader): RoutingHeader {
  reader.trace?.open('6LoWPAN routing header');
  const elective = ((reader.peek() ?? 0) & 0xe0) === ELECTIVE;
  const header = elective
    ? parseElective(reader)
    : reader.peek(1) === RPI
      ? parseRpi(reader)
      : parseHops(reader);
  reader.trace?.close(describe(header));
  return header;
}

export function emitRoutingHeader(writer: ByteWriter, header: RoutingHeader): void {
  if (header.type === 'rpl') {
    const { instance, senderRank } = header;
    const short = (senderRank & 0xff) === 0;
    const errors =
      flag(header.rankError, RPI_FLAGS.rankError) | flag(header.forwardingError, RPI_FLAGS.forwardingError);
    const sizes = flag(instance === 0, RPI_FLAGS.instanceLeftOut) | flag(short, RPI_FLAGS.shortRank);
    writer.u8(CRITICAL | flag(header.down, RPI_FLAGS.down) | errors | sizes).u8(RPI);
    writer
      .bytes(instance === 0 ? [] : [instance])
      .bytes(short ? [senderRank >> 8] : [senderRank >> 8, senderRank & 0xff]);
  } else if (header.type === 'hops') {
    writer
      .u8(CRITICAL | (header.suffixes.length - 1))
      .u8(SUFFIX_BYTES.indexOf(header.suffixes[0]?.length ?? 0));
    for (const suffix of header.suffixes) writer.bytes(suffix);
  } else if (header.type === 'tunnel') {
    writer
      .u8(ELECTIVE | (1 + header.encapsulator.length))
      .u8(TUNNEL)
      .u8(header.hopLimit)
      .bytes(header.encapsulator);
  } else {
    writer
      .u8(ELECTIVE | fitting(header.data.length, 5, 'length'))
      .u8(header.code)
      .bytes(header.data);
  }
}

/** Coalescence (4.3.1): the suffix replaces the end of the reference. */
export function coalesce(reference: Ipv6Address | null, suffix: Uint8Array): Ipv6Address {
  const address = reference ? new Uint8Array(reference) : new Uint8Array(ADDRESS_BYTES);
  address.set(suffix, ADDRESS_BYTES - suffix.length);
  return address;
}

/** Each hop is compressed against the one before (5.4), and hops of one size share a header. */
export function compressHops(source: Ipv6Address, hops: Ipv6Address[]): RoutingHeader[] {
  const runs: Uint8Array[][] = [];
  for (const [index, hop] of hops.entries()) {
    const differing = ADDRESS_BYTES - sharedBytes(hop, hops[index - 1] ?? source);
    const suffix = hop.subarray(-(SUFFIX_BYTES.find((size) => size >= differing) ?? ADDRESS_BYTES));
    const run = runs.at(-1);
    if (run?.[0]?.length === suffix.length && run.length < MAX_HOPS_IN_HEADER) run.push(suffix);
    else runs.push([suffix]);
  }
  return runs.map((suffixes) => ({ type: 'hops', suffixes }));
}
