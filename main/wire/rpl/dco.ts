import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';
import type { RplOption } from './option';

/** Destination Cleanup Object: it removes an old downward route (RFC 9009, 4.3). */
export interface Dco {
  type: 'dco';
  instance: number;
  ackRequested: boolean;
  status: number;
  sequence: number;
  dodagId: Ipv6Address | null;
  options: RplOption[];
}

const FLAGS = { ackRequested: 0x80, dodagIdPresent: 0x40 };

export function parseDco(reader: ByteReader): Dco {
  const instance = reader.u8('instance');
  const flags = readFlags(reader, FLAGS);
  return {
    type: 'dco',
    instance,
    ackRequested: (flags & FLAGS.ackRequested) !== 0,
    status: reader.u8('status'),
    sequence: reader.u8('sequence number'),
    dodagId: flags & FLAGS.dodagIdPresent ? readAddress(reader, 'DODAG ID') : null,
    options: [],
  };
}

export function emitDco(writer: ByteWriter, message: Dco): void {
  const flags =
    flag(message.ackRequested, FLAGS.ackRequested) | flag(message.dodagId !== null, FLAGS.dodagIdPresent);
  writer
    .u8(message.instance)
    .u8(flags)
    .u8(message.status)
    .u8(message.sequence)
    .bytes(message.dodagId ?? []);
}
