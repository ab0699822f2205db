import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { readChecksum } from './checksum';
import { fitting, readFlags } from './fields';

/** RFC 9293, 3.1. */
export interface Tcp {
  type: 'tcp';
  sourcePort: number;
  destinationPort: number;
  sequence: number;
  acknowledgement: number;
  flags: number;
  window: number;
  urgentPointer: number;
  options: Uint8Array;
  data: Uint8Array;
}

export const TCP_FLAGS = {
  urgent: 0x20,
  acknowledge: 0x10,
  push: 0x08,
  reset: 0x04,
  synchronise: 0x02,
  finish: 0x01,
};
export const TCP_CHECKSUM_AT = 16;
const FIXED_WORDS = 5;
const FIELDS = { headerWords: 0xf000, ...TCP_FLAGS };

export function parseTcp(reader: ByteReader): Tcp {
  const sourcePort = reader.u16('source port');
  const destinationPort = reader.u16('destination port');
  const sequence = reader.uint(4, 'sequence number');
  const acknowledgement = reader.uint(4, 'acknowledgement number');
  const flags = readFlags(reader, FIELDS, 2);
  const window = reader.u16('window');
  readChecksum(reader);
  const urgentPointer = reader.u16('urgent pointer');
  const words = flags >> 12;
  if (words < FIXED_WORDS) throw new WireError(`a header of ${4 * words} bytes is too short`);
  const options = reader.bytes(4 * (words - FIXED_WORDS), 'option list');
  return {
    type: 'tcp',
    sourcePort,
    destinationPort,
    sequence,
    acknowledgement,
    flags: flags & 0xfff,
    window,
    urgentPointer,
    options,
    data: reader.rest('data'),
  };
}

/** The checksum is left 0. */
export function emitTcp(writer: ByteWriter, tcp: Tcp): void {
  const words = fitting(FIXED_WORDS + tcp.options.length / 4, 4, 'header length');
  writer.u16(tcp.sourcePort).u16(tcp.destinationPort).uint(4, tcp.sequence).uint(4, tcp.acknowledgement);
  writer
    .u16((words << 12) | fitting(tcp.flags, 12, 'flags'))
    .u16(tcp.window)
    .u16(0)
    .u16(tcp.urgentPointer);
  writer.bytes(tcp.options).bytes(tcp.data);
}
