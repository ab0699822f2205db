import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';
import type { RplOption } from './option';

/** Destination Advertisement Object: a node asks for a downward route (RFC 6550, 6.4). */
export interface Dao {
  type: 'dao';
  instance: number;
  ackRequested: boolean;
  /** A P-DAO, which the root sends (RFC 9914). */
  projected: boolean;
  sequence: number;
  dodagId: Ipv6Address | null;
  options: RplOption[];
}

const FLAGS = { ackRequested: 0x80, dodagIdPresent: 0x40, projected: 0x20 };

export function dao(fields: Pick<Dao, 'sequence' | 'options'> & Partial<Dao>): Dao {
  return { type: 'dao', instance: 0, ackRequested: false, projected: false, dodagId: null, ...fields };
}

export function parseDao(reader: ByteReader): Dao {
  const instance = reader.u8('instance');
  const flags = readFlags(reader, FLAGS);
  reader.u8('reserved');
  return {
    type: 'dao',
    instance,
    ackRequested: (flags & FLAGS.ackRequested) !== 0,
    projected: (flags & FLAGS.projected) !== 0,
    sequence: reader.u8('sequence number'),
    dodagId: flags & FLAGS.dodagIdPresent ? readAddress(reader, 'DODAG ID') : null,
    options: [],
  };
}

export function emitDao(writer: ByteWriter, message: Dao): void {
  const flags =
    flag(message.ackRequested, FLAGS.ackRequested) |
    flag(message.dodagId !== null, FLAGS.dodagIdPresent) |
    flag(message.projected, FLAGS.projected);
  writer
    .u8(message.instance)
    .u8(flags)
    .u8(0)
    .u8(message.sequence)
    .bytes(message.dodagId ?? []);
}
