import type { ByteReader, ByteWriter } from '../bytes';
import { readAddress, type Ipv6Address } from '../ipv6/address';
import { fitting, flag, readFlags, type Names } from '../ipv6/fields';
import { LOLLIPOP_START } from './lollipop';
import type { RplOption } from './option';

/** DODAG Information Object: a node announces its rank (RFC 6550, 6.3). */
export interface Dio {
  type: 'dio';
  instance: number;
  version: number;
  rank: number;
  grounded: boolean;
  /** The mode of operation: one of `MODES`, or another. */
  mode: number;
  preference: number;
  /** A rise asks the children for new DAOs. */
  dtsn: number;
  dodagId: Ipv6Address;
  options: RplOption[];
}

/** A node announces it when it has left the DODAG. */
export const INFINITE_RANK = 0xffff;
export const MODES = { noDownwardRoutes: 0, nonStoring: 1, storing: 2, storingWithMulticast: 3 } as const;

const MODE_NAMES: Names = {
  0: 'No downward routes',
  1: 'Non-storing',
  2: 'Storing',
  3: 'Storing, with multicast',
  4: 'P2P route discovery',
};
const FLAGS = { grounded: 0x80, preference: 0x07 };

export function dio(fields: Pick<Dio, 'rank' | 'dodagId'> & Partial<Dio>): Dio {
  return {
    type: 'dio',
    instance: 0,
    version: LOLLIPOP_START,
    grounded: true,
    mode: MODES.nonStoring,
    preference: 0,
    dtsn: LOLLIPOP_START,
    options: [],
    ...fields,
  };
}

export function parseDio(reader: ByteReader): Dio {
  const instance = reader.u8('instance');
  const version = reader.u8('version');
  const rank = reader.u16('rank');
  if (rank === INFINITE_RANK) reader.trace?.show(`infinite (${rank})`);
  const flags = readFlags(reader, FLAGS);
  const mode = (flags >> 3) & 7;
  reader.trace?.bits('Mode of operation', `${MODE_NAMES[mode] ?? 'Unknown'} (${mode})`);
  const dtsn = reader.u8('DTSN');
  reader.u16('reserved');
  return {
    type: 'dio',
    instance,
    version,
    rank,
    grounded: (flags & FLAGS.grounded) !== 0,
    mode,
    preference: flags & FLAGS.preference,
    dtsn,
    dodagId: readAddress(reader, 'DODAG ID'),
    options: [],
  };
}

export function emitDio(writer: ByteWriter, message: Dio): void {
  writer.u8(message.instance).u8(message.version).u16(message.rank);
  writer.u8(
    flag(message.grounded, FLAGS.grounded) |
      (fitting(message.mode, 3, 'mode') << 3) |
      fitting(message.preference, 3, 'preference'),
  );
  writer.u8(message.dtsn).u16(0).bytes(message.dodagId);
}
