import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { fitting, flag, readFlags } from '../ipv6/fields';
import { DISPATCHES } from './dispatch';

/** RFRAG (RFC 8931, 5.1). Sizes and offsets count the bytes of the compressed packet. */
export interface RecoverableFragment {
  type: 'recoverable';
  congestion: boolean;
  tag: number;
  ackRequested: boolean;
  sequence: number;
  /** Only the fragment with sequence 0 has it. */
  datagramBytes: number | null;
  offsetBytes: number;
}

/** RFRAG-ACK (RFC 8931, 5.2). */
export interface RecoverableAck {
  type: 'recoverable-ack';
  congestion: boolean;
  tag: number;
  /** The highest bit is fragment 0. No bit set gives the datagram up, and all set means that it is whole. */
  received: number;
}

export const RECOVERABLE_HEADER_BYTES = 6;
export const MAX_RECOVERABLE_FRAGMENTS = 32;
const DISPATCH_FLAGS = { congestion: 1 };
const FLAGS = { ackRequested: 0x8000, sequenceNumber: 0x7c00, fragmentSize: 0x03ff };

/** A sender gives a datagram up by leaving the last field 0. */
export function isAbort(fragment: RecoverableFragment): boolean {
  return !fragment.datagramBytes && fragment.offsetBytes === 0;
}

export function describeReceived(received: number): string {
  if (received === 0) return 'none, and the datagram is given up';
  if (received === 0xffff_ffff) return 'all';
  return Array.from({ length: MAX_RECOVERABLE_FRAGMENTS }, (_, sequence) => sequence)
    .filter((sequence) => received << sequence < 0)
    .join(', ');
}

export function parseRecoverable(reader: ByteReader): RecoverableFragment {
  const congestion = (readFlags(reader, DISPATCH_FLAGS) & 1) !== 0;
  const tag = reader.u8('datagram tag');
  const flags = readFlags(reader, FLAGS, 2);
  const sequence = (flags & FLAGS.sequenceNumber) >> 10;
  const last = reader.u16(sequence === 0 ? 'datagram size' : 'offset');
  const size = flags & FLAGS.fragmentSize;
  if (size !== reader.remaining) {
    throw new WireError(`its size is given as ${size} bytes, but there are ${reader.remaining}`);
  }
  if (sequence === 0 && last > 0 && size > last) {
    throw new WireError(`it runs to byte ${size} of a datagram of ${last}`);
  }
  return {
    type: 'recoverable',
    congestion,
    tag,
    ackRequested: (flags & FLAGS.ackRequested) !== 0,
    sequence,
    datagramBytes: sequence === 0 ? last : null,
    offsetBytes: sequence === 0 ? 0 : last,
  };
}

export function emitRecoverable(writer: ByteWriter, fragment: RecoverableFragment, sizeBytes: number): void {
  writer.u8(DISPATCHES.recoverable.value | flag(fragment.congestion, 1)).u8(fragment.tag);
  writer.u16(
    flag(fragment.ackRequested, FLAGS.ackRequested) |
      (fitting(fragment.sequence, 5, 'sequence number') << 10) |
      fitting(sizeBytes, 10, 'fragment size'),
  );
  writer.u16(fragment.datagramBytes ?? fragment.offsetBytes);
}

export function parseRecoverableAck(reader: ByteReader): RecoverableAck {
  const congestion = (readFlags(reader, DISPATCH_FLAGS) & 1) !== 0;
  const tag = reader.u8('datagram tag');
  const received = reader.uint(4, 'fragments received');
  reader.trace?.show(describeReceived(received));
  return { type: 'recoverable-ack', congestion, tag, received };
}

export function emitRecoverableAck(writer: ByteWriter, ack: RecoverableAck): void {
  writer
    .u8(DISPATCHES['recoverable-ack'].value | flag(ack.congestion, 1))
    .u8(ack.tag)
    .uint(4, ack.received);
}
