import type { ByteReader, ByteWriter } from '../bytes';
import { ADDRESS_BYTES, readAddress, type Ipv6Address } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';

/** Which nodes should answer a DIS (RFC 6550, 6.7.9). What is null need not match. */
export interface SolicitedInformation {
  type: 'solicited-information';
  instance: number | null;
  dodagId: Ipv6Address | null;
  version: number | null;
}

const FLAGS = { matchVersion: 0x80, matchInstance: 0x40, matchDodagId: 0x20 };

export function parseSolicitedInformation(reader: ByteReader): SolicitedInformation {
  const instance = reader.u8('instance');
  const flags = readFlags(reader, FLAGS);
  const dodagId = readAddress(reader, 'DODAG ID');
  const version = reader.u8('version');
  return {
    type: 'solicited-information',
    instance: flags & FLAGS.matchInstance ? instance : null,
    dodagId: flags & FLAGS.matchDodagId ? dodagId : null,
    version: flags & FLAGS.matchVersion ? version : null,
  };
}

export function emitSolicitedInformation(
  writer: ByteWriter,
  { instance, dodagId, version }: SolicitedInformation,
): void {
  writer.u8(instance ?? 0);
  writer.u8(
    flag(version !== null, FLAGS.matchVersion) |
      flag(instance !== null, FLAGS.matchInstance) |
      flag(dodagId !== null, FLAGS.matchDodagId),
  );
  writer.bytes(dodagId ?? new Uint8Array(ADDRESS_BYTES)).u8(version ?? 0);
}
