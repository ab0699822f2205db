import type { ByteReader, ByteWriter } from '../bytes';
import { ADDRESS_BYTES, type Prefix } from './address';
import { flag, readFlags, readLifetimeS, readPrefix } from './fields';

/** The same option in neighbour discovery (RFC 4861, 4.6.2) and in RPL (RFC 6550, 6.7.10). */
export interface PrefixInformation {
  type: 'prefix-information';
  prefix: Prefix;
  onLink: boolean;
  autonomous: boolean;
  /** The prefix field holds the sender's whole address. */
  routerAddress: boolean;
  validLifetimeS: number;
  preferredLifetimeS: number;
}

const FLAGS = { onLink: 0x80, autonomous: 0x40, routerAddress: 0x20 };

export function parsePrefixInformation(reader: ByteReader): PrefixInformation {
  const bits = reader.u8('prefix length');
  const flags = readFlags(reader, FLAGS);
  const validLifetimeS = readLifetimeS(reader, 'valid lifetime');
  const preferredLifetimeS = readLifetimeS(reader, 'preferred lifetime');
  reader.uint(4, 'reserved');
  return {
    type: 'prefix-information',
    prefix: readPrefix(reader, bits, ADDRESS_BYTES, 'prefix'),
    onLink: (flags & FLAGS.onLink) !== 0,
    autonomous: (flags & FLAGS.autonomous) !== 0,
    routerAddress: (flags & FLAGS.routerAddress) !== 0,
    validLifetimeS,
    preferredLifetimeS,
  };
}

export function emitPrefixInformation(writer: ByteWriter, option: PrefixInformation): void {
  writer.u8(option.prefix.bits);
  writer.u8(
    flag(option.onLink, FLAGS.onLink) |
      flag(option.autonomous, FLAGS.autonomous) |
      flag(option.routerAddress, FLAGS.routerAddress),
  );
  writer
    .uint(4, option.validLifetimeS)
    .uint(4, option.preferredLifetimeS)
    .uint(4, 0)
    .bytes(option.prefix.address);
}
