import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';

/** The transit information option (RFC 6550, 6.7.8). It is about the targets before it. */
export interface Transit {
  type: 'transit';
  external: boolean;
  /** Asks that the old route be cleaned up with a DCO (RFC 9009, 4.2). */
  invalidate: boolean;
  pathControl: number;
  pathSequence: number;
  /** In lifetime units. 0 withdraws the route, and 255 is forever. */
  pathLifetime: number;
  /** Sent in non-storing mode. */
  parent: Ipv6Address | null;
}

const FLAGS = { external: 0x80, invalidate: 0x40 };
const FOREVER = 0xff;

export function transit(fields: Partial<Transit> = {}): Transit {
  return {
    type: 'transit',
    external: false,
    invalidate: false,
    pathControl: 0,
    pathSequence: 0,
    pathLifetime: FOREVER,
    parent: null,
    ...fields,
  };
}

export function parseTransit(reader: ByteReader): Transit {
  const flags = readFlags(reader, FLAGS);
  const pathControl = reader.u8('path control');
  const pathSequence = reader.u8('path sequence');
  const pathLifetime = reader.u8('path lifetime');
  if (pathLifetime === 0) reader.trace?.show('no path (0)');
  if (pathLifetime === FOREVER) reader.trace?.show('forever (255)');
  return {
    type: 'transit',
    external: (flags & FLAGS.external) !== 0,
    invalidate: (flags & FLAGS.invalidate) !== 0,
    pathControl,
    pathSequence,
    pathLifetime,
    parent: reader.remaining > 0 ? readAddress(reader, 'parent') : null,
  };
}

export function emitTransit(writer: ByteWriter, option: Transit): void {
  writer.u8(flag(option.external, FLAGS.external) | flag(option.invalidate, FLAGS.invalidate));
  writer
    .u8(option.pathControl)
    .u8(option.pathSequence)
    .u8(option.pathLifetime)
    .bytes(option.parent ?? []);
}
