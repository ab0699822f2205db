import { ByteWriter, type ByteReader } from '../bytes';
import { flag, readFlags, readNamed, type Names } from './fields';

/** The options of hop-by-hop and destination headers (RFC 8200, 4.2). Padding is not kept. */

/** The RPL packet information (RFC 6553, 3). */
export interface RplInformation {
  type: 'rpl';
  /** RFC 9008 changed it from 0x63 to 0x23. */
  code: 0x63 | 0x23;
  down: boolean;
  rankError: boolean;
  forwardingError: boolean;
  /** On a Track (RFC 9914). */
  projected: boolean;
  instance: number;
  senderRank: number;
}

export type Ipv6Option = RplInformation | { type: 'unknown'; code: number; data: Uint8Array };

const PAD_1 = 0;
const PAD_N = 1;
const NAMES: Names = {
  [PAD_1]: 'Padding',
  [PAD_N]: 'Padding',
  0x04: 'Tunnel encapsulation limit',
  0x05: 'Router alert',
  0x23: 'RPL option',
  0x63: 'RPL option',
  0x6d: 'MPL option',
};
const FLAGS = { down: 0x80, rankError: 0x40, forwardingError: 0x20, projected: 0x10 };

export function rplInformation(fields: Partial<RplInformation>): RplInformation {
  return {
    type: 'rpl',
    code: 0x63,
    down: false,
    rankError: false,
    forwardingError: false,
    projected: false,
    instance: 0,
    senderRank: 0,
    ...fields,
  };
}

export function describeRplInformation(information: RplInformation): string {
  const errors =
    (information.rankError ? ', rank error' : '') + (information.forwardingError ? ', forwarding error' : '');
  return `${information.down ? 'Down' : 'Up'}, sender rank ${information.senderRank}${errors}`;
}

function parseRplInformation(reader: ByteReader, code: RplInformation['code']): RplInformation {
  const flags = readFlags(reader, FLAGS);
  const information: RplInformation = {
    type: 'rpl',
    code,
    down: (flags & FLAGS.down) !== 0,
    rankError: (flags & FLAGS.rankError) !== 0,
    forwardingError: (flags & FLAGS.forwardingError) !== 0,
    projected: (flags & FLAGS.projected) !== 0,
    instance: reader.u8('instance'),
    senderRank: reader.u16('sender rank'),
  };
  if (reader.remaining > 0) reader.rest('sub-options');
  return information;
}

export function parseOptions(reader: ByteReader): Ipv6Option[] {
  const options: Ipv6Option[] = [];
  while (reader.remaining > 0) {
    reader.trace?.open(NAMES[reader.peek() ?? 0] ?? 'Unknown option');
    const code = readNamed(reader, 'type', NAMES);
    const body = reader.part(code === PAD_1 ? 0 : reader.u8('option length'), 'option');
    if (code === 0x63 || code === 0x23) {
      const information = parseRplInformation(body, code);
      options.push(information);
      reader.trace?.close(describeRplInformation(information));
    } else {
      const data = body.rest('data');
      if (code > PAD_N) options.push({ type: 'unknown', code, data });
      reader.trace?.close();
    }
  }
  return options;
}

/** Without padding. */
export function emitOptions(options: Ipv6Option[]): Uint8Array {
  const writer = new ByteWriter();
  for (const option of options) {
    writer.u8(option.code);
    if (option.type === 'unknown') writer.u8(option.data.length).bytes(option.data);
    else {
      const flags =
        flag(option.down, FLAGS.down) |
        flag(option.rankError, FLAGS.rankError) |
        flag(option.forwardingError, FLAGS.forwardingError) |
        flag(option.projected, FLAGS.projected);
      writer.u8(4).u8(flags).u8(option.instance).u16(option.senderRank);
    }
  }
  return writer.finish();
}

export function padding(count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  if (count > 1) bytes.set([PAD_N, count - 2]);
  return bytes;
}
