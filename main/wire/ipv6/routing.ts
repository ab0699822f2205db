import { ByteWriter, WireError, type ByteReader } from '../bytes';
import { ADDRESS_BYTES, readSuffix, sharedBytes, type Ipv6Address } from './address';
import { readFlags, readNamed, type Names } from './fields';

/** RFC 6554, 3. The packet's destination is the next hop, and the last `segmentsLeft` addresses follow it. */
interface SourceRoute {
  type: 'source-route';
  segmentsLeft: number;
  addresses: Ipv6Address[];
}

export type RoutingHeader =
  SourceRoute | { type: 'routing'; code: number; segmentsLeft: number; data: Uint8Array };

const SOURCE_ROUTE = 3;
const NAMES: Names = {
  0: 'Source route, deprecated',
  2: 'Mobile IPv6',
  [SOURCE_ROUTE]: 'RPL source route',
  4: 'Segment routing',
};
const SIZES = { bytesLeftOutOfEach: 0xf00000, bytesLeftOutOfTheLast: 0x0f0000, paddingBytes: 0x00f000 };

export function parseRouting(reader: ByteReader, destination: Ipv6Address): RoutingHeader {
  const code = readNamed(reader, 'routing type', NAMES);
  const segmentsLeft = reader.u8('segments left');
  if (code !== SOURCE_ROUTE) return { type: 'routing', code, segmentsLeft, data: reader.rest('data') };

  const sizes = readFlags(reader, SIZES, 3);
  reader.u8('reserved');
  const eachBytes = ADDRESS_BYTES - (sizes >> 20);
  const lastBytes = ADDRESS_BYTES - ((sizes >> 16) & 0xf);
  const listBytes = reader.remaining - ((sizes >> 12) & 0xf);
  // Contiki-NG sends an empty list to the root's neighbours.
  const count = listBytes === 0 ? 0 : (listBytes - lastBytes) / eachBytes + 1;
  if (listBytes !== 0 && (count < 1 || !Number.isInteger(count))) {
    throw new WireError('its length fits no whole number of addresses');
  }
  if (segmentsLeft > count) throw new WireError(`${segmentsLeft} segments are left of only ${count}`);
  const addresses = Array.from({ length: count }, (_, index) =>
    readSuffix(reader, index === count - 1 ? lastBytes : eachBytes, destination, 'address'),
  );
  reader.rest('padding');
  return { type: 'source-route', segmentsLeft, addresses };
}

export function emitRouting(header: RoutingHeader, destination: Ipv6Address): Uint8Array {
  const writer = new ByteWriter();
  if (header.type === 'routing') {
    return writer.u8(header.code).u8(header.segmentsLeft).bytes(header.data).finish();
  }

  const { addresses, segmentsLeft } = header;
  if (addresses.length < segmentsLeft) throw new WireError('the source route has too few addresses');
  // Each address becomes the destination in turn, so only what all of them share can be left out.
  const shared = Math.min(
    ADDRESS_BYTES - 1,
    ...addresses.map((address) => sharedBytes(address, destination)),
  );
  const paddingBytes = -(addresses.length * (ADDRESS_BYTES - shared)) & 7;
  writer
    .u8(SOURCE_ROUTE)
    .u8(segmentsLeft)
    .u8(shared * 0x11)
    .u8(paddingBytes << 4)
    .u16(0);
  for (const address of addresses) writer.bytes(address.subarray(shared));
  return writer.bytes(new Uint8Array(paddingBytes)).finish();
}
