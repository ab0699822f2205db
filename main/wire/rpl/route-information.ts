import type { ByteReader, ByteWriter } from '../bytes';
import type { Prefix } from '../ipv6/address';
import { fitting, readFlags, readLifetimeS, readPrefix, writePrefix } from '../ipv6/fields';

/** A prefix that can be reached through the root (RFC 6550, 6.7.5). */
export interface RouteInformation {
  type: 'route-information';
  prefix: Prefix;
  /** 1 is high, 0 medium and 3 low (RFC 4191, 2.1). */
  preference: number;
  lifetimeS: number;
}

const FLAGS = { preference: 0x18 };

export function parseRouteInformation(reader: ByteReader): RouteInformation {
  const bits = reader.u8('prefix length');
  const preference = (readFlags(reader, FLAGS) & FLAGS.preference) >> 3;
  const lifetimeS = readLifetimeS(reader, 'route lifetime');
  return {
    type: 'route-information',
    prefix: readPrefix(reader, bits, reader.remaining, 'prefix'),
    preference,
    lifetimeS,
  };
}

export function emitRouteInformation(writer: ByteWriter, option: RouteInformation): void {
  writer
    .u8(option.prefix.bits)
    .u8(fitting(option.preference, 2, 'preference') << 3)
    .uint(4, option.lifetimeS);
  writePrefix(writer, option.prefix);
}
