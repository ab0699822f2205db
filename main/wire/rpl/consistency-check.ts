import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';
import type { RplOption } from './option';

/** It checks a neighbour's security counter, and is only ever sent secured (RFC 6550, 6.6). */
export interface ConsistencyCheck {
  type: 'consistency-check';
  instance: number;
  response: boolean;
  nonce: number;
  dodagId: Ipv6Address;
  destinationCounter: number;
  options: RplOption[];
}

const FLAGS = { response: 0x80 };

export function parseConsistencyCheck(reader: ByteReader): ConsistencyCheck {
  return {
    type: 'consistency-check',
    instance: reader.u8('instance'),
    response: (readFlags(reader, FLAGS) & FLAGS.response) !== 0,
    nonce: reader.u16('nonce'),
    dodagId: readAddress(reader, 'DODAG ID'),
    destinationCounter: reader.uint(4, 'destination counter'),
    options: [],
  };
}

export function emitConsistencyCheck(writer: ByteWriter, message: ConsistencyCheck): void {
  writer.u8(message.instance).u8(flag(message.response, FLAGS.response)).u16(message.nonce);
  writer.bytes(message.dodagId).uint(4, message.destinationCounter);
}
