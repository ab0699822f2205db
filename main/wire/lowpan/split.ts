import { WireError } from '../bytes';
import { measureHeaders } from './datagram';
import { emitEnvelope } from './envelope';
import { FRAGMENT_HEADER_BYTES, FRAGMENT_UNIT_BYTES } from './fragment';
import { MAX_RECOVERABLE_FRAGMENTS, RECOVERABLE_HEADER_BYTES } from './recoverable';

/** Cuts a datagram into frame payloads of at most `roomBytes`. One that fits is left whole. */

function wholeUnits(bytes: number): number {
  return Math.floor(bytes / FRAGMENT_UNIT_BYTES) * FRAGMENT_UNIT_BYTES;
}

export function splitDatagram(datagram: Uint8Array, roomBytes: number, tag: number): Uint8Array[] {
  if (datagram.length <= roomBytes) return [datagram];
  const headers = measureHeaders(datagram, { source: null, destination: null, contexts: [], root: null });
  if (!headers.ok) throw new WireError(headers.error);
  const { sentBytes, expandedBytes } = headers.value;
  const saved = expandedBytes - sentBytes;
  const datagramBytes = datagram.length + saved;
  const firstEnd = wholeUnits(roomBytes - FRAGMENT_HEADER_BYTES.first + saved);
  const step = wholeUnits(roomBytes - FRAGMENT_HEADER_BYTES.next);
  if (firstEnd < Math.max(expandedBytes, 1) || step <= 0) {
    throw new WireError(`${roomBytes} bytes are too few for a fragment with ${sentBytes} bytes of headers`);
  }
  const piece = (offsetBytes: number, from: number, to: number): Uint8Array =>
    emitEnvelope({
      fragment: { type: offsetBytes === 0 ? 'first' : 'next', tag, datagramBytes, offsetBytes },
      body: datagram.subarray(from, to),
    });
  const payloads = [piece(0, 0, firstEnd - saved)];
  for (let at = firstEnd; at < datagramBytes; at += step) {
    payloads.push(piece(at, at - saved, at - saved + step));
  }
  return payloads;
}

/** With RFRAG headers. The last asks for an acknowledgement. */
export function splitRecoverably(datagram: Uint8Array, roomBytes: number, tag: number): Uint8Array[] {
  if (datagram.length <= roomBytes) return [datagram];
  const step = roomBytes - RECOVERABLE_HEADER_BYTES;
  const count = Math.ceil(datagram.length / step);
  if (step <= 0 || count > MAX_RECOVERABLE_FRAGMENTS) {
    throw new WireError(
      `${datagram.length} bytes do not fit in ${MAX_RECOVERABLE_FRAGMENTS} fragments of ${roomBytes}`,
    );
  }
  return Array.from({ length: count }, (_, sequence) =>
    emitEnvelope({
      fragment: {
        type: 'recoverable',
        congestion: false,
        tag,
        ackRequested: sequence === count - 1,
        sequence,
        datagramBytes: sequence === 0 ? datagram.length : null,
        offsetBytes: sequence * step,
      },
      body: datagram.subarray(sequence * step, (sequence + 1) * step),
    }),
  );
}
