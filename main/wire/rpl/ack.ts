import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';
import type { RplOption } from './option';

/** DAO-ACK (RFC 6550, 6.5) and DCO-ACK (RFC 9009, 4.3.4), which are laid out alike. */
export interface Ack<Type extends 'dao-ack' | 'dco-ack'> {
  type: Type;
  instance: number;
  /** It answers a P-DAO (RFC 9914). */
  projected: boolean;
  sequence: number;
  status: number;
  dodagId: Ipv6Address | null;
  options: RplOption[];
}
type DaoAck = Ack<'dao-ack'>;

const FLAGS = { dodagIdPresent: 0x80, projected: 0x40 };

export function daoAck(fields: Pick<DaoAck, 'sequence'> & Partial<DaoAck>): DaoAck {
  return { type: 'dao-ack', instance: 0, projected: false, status: 0, dodagId: null, options: [], ...fields };
}

function isRejection(status: number): boolean {
  return status >= 128;
}

export function describeStatus(status: number): string {
  if (status === 0) return 'Accepted';
  return `${isRejection(status) ? 'Rejected' : 'Accepted with reservation'} (${status})`;
}

export function parseAck<Type extends 'dao-ack' | 'dco-ack'>(reader: ByteReader, type: Type): Ack<Type> {
  const instance = reader.u8('instance');
  const flags = readFlags(reader, FLAGS);
  const sequence = reader.u8('sequence number');
  const status = reader.u8('status');
  reader.trace?.show(describeStatus(status));
  const dodagId = flags & FLAGS.dodagIdPresent ? readAddress(reader, 'DODAG ID') : null;
  return {
    type,
    instance,
    projected: (flags & FLAGS.projected) !== 0,
    sequence,
    status,
    dodagId,
    options: [],
  };
}

export function emitAck(writer: ByteWriter, message: Ack<'dao-ack' | 'dco-ack'>): void {
  const flags =
    flag(message.dodagId !== null, FLAGS.dodagIdPresent) | flag(message.projected, FLAGS.projected);
  writer
    .u8(message.instance)
    .u8(flags)
    .u8(message.sequence)
    .u8(message.status)
    .bytes(message.dodagId ?? []);
}
