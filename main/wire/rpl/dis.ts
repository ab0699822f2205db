import type { ByteReader, ByteWriter } from '../bytes';
import type { RplOption } from './option';

/** DODAG Information Solicitation: a node asks for DIOs (RFC 6550, 6.2). */
export interface Dis {
  type: 'dis';
  flags: number;
  options: RplOption[];
}

export function dis(options: RplOption[] = []): Dis {
  return { type: 'dis', flags: 0, options };
}

export function parseDis(reader: ByteReader): Dis {
  const flags = reader.u8('flags');
  reader.u8('reserved');
  return { type: 'dis', flags, options: [] };
}

export function emitDis(writer: ByteWriter, message: Dis): void {
  writer.u8(message.flags).u8(0);
}
