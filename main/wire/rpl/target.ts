import { NO_BYTES, type ByteReader, type ByteWriter } from '../bytes';
import type { Ipv6Address, Prefix } from '../ipv6/address';
import { fitting, readFlags, readPrefix, writePrefix } from '../ipv6/fields';

/** The target option (RFC 6550, 6.7.7), with what RFC 9010, 6.1 added. */
export interface Target {
  type: 'target';
  /** The four highest bits of the flags, in place. */
  flags: number;
  prefix: Prefix;
  /** The proof of who registered the address (ROVR): usually none, else a multiple of eight bytes. */
  owner: Uint8Array;
}

const FLAGS = { wholeAddress: 0x80, proxyRequested: 0x40, ownerSize: 0x0f };

export function target(address: Ipv6Address, bits = 128): Target {
  return { type: 'target', flags: 0, prefix: { address, bits }, owner: NO_BYTES };
}

export function parseTarget(reader: ByteReader): Target {
  const flags = readFlags(reader, FLAGS);
  const bits = reader.u8('prefix length');
  const ownerBytes = 8 * (flags & FLAGS.ownerSize);
  const prefix = readPrefix(reader, bits, Math.max(0, reader.remaining - ownerBytes), 'target');
  return {
    type: 'target',
    flags: flags & 0xf0,
    prefix,
    owner: ownerBytes > 0 ? reader.bytes(ownerBytes, 'owner') : NO_BYTES,
  };
}

export function emitTarget(writer: ByteWriter, { flags, prefix, owner }: Target): void {
  writer.u8((flags & 0xf0) | fitting(owner.length / 8, 4, 'owner size')).u8(prefix.bits);
  if (flags & FLAGS.wholeAddress) writer.bytes(prefix.address);
  else writePrefix(writer, prefix);
  writer.bytes(owner);
}
