import { ByteReader, ByteWriter, WireError, type Parsed } from '../bytes';
import type { Trace } from '../trace';
import { dispatchOf } from './dispatch';
import { emitFragment, parseFragment, type Fragment } from './fragment';
import { emitBroadcast, emitMesh, parseBroadcast, parseMesh, type Mesh } from './mesh';
import {
  emitRecoverable,
  emitRecoverableAck,
  isAbort,
  parseRecoverable,
  parseRecoverableAck,
  type RecoverableAck,
  type RecoverableFragment,
} from './recoverable';

type FragmentHeader = Fragment | RecoverableFragment | RecoverableAck;

/** A frame's payload: the headers that belong to this frame alone, in the order of RFC 4944, 5, and its body. */
export interface Envelope {
  mesh: Mesh | null;
  broadcastSequence: number | null;
  fragment: FragmentHeader | null;
  /** A datagram, or a piece of one. */
  body: Uint8Array;
}

const NAMES = {
  first: '6LoWPAN first fragment',
  next: '6LoWPAN fragment',
  recoverable: '6LoWPAN recoverable fragment',
  'recoverable-ack': '6LoWPAN fragment acknowledgement',
};

function readFragmentHeader(reader: ByteReader): FragmentHeader | null {
  const type = dispatchOf(reader.peek());
  if (type !== 'first' && type !== 'next' && type !== 'recoverable' && type !== 'recoverable-ack') {
    return null;
  }
  reader.trace?.open(NAMES[type]);
  const header =
    type === 'recoverable-ack'
      ? parseRecoverableAck(reader)
      : type === 'recoverable'
        ? parseRecoverable(reader)
        : parseFragment(reader, type);
  reader.trace?.close(`Datagram ${header.tag}`);
  const mayBeEmpty = header.type === 'recoverable-ack' || (header.type === 'recoverable' && isAbort(header));
  if (reader.remaining === 0 && !mayBeEmpty) throw new WireError('it holds no data');
  return header;
}

export function parseEnvelope(payload: Uint8Array, trace?: Trace): Parsed<Envelope> {
  const reader = new ByteReader(payload, trace);
  let place = 'Mesh header';
  try {
    const mesh = dispatchOf(reader.peek()) === 'mesh' ? parseMesh(reader) : null;
    place = 'Broadcast header';
    const broadcastSequence = dispatchOf(reader.peek()) === 'broadcast' ? parseBroadcast(reader) : null;
    place = 'Fragment';
    const fragment = readFragmentHeader(reader);
    const body = reader.offset === 0 ? payload : payload.subarray(reader.offset);
    return { ok: true, value: { mesh, broadcastSequence, fragment, body } };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    trace?.closeAll();
    return { ok: false, error: `${place}: ${error.message}` };
  }
}

export function emitEnvelope({
  mesh,
  broadcastSequence,
  fragment,
  body,
}: Partial<Envelope> & Pick<Envelope, 'body'>): Uint8Array {
  const writer = new ByteWriter();
  if (mesh) emitMesh(writer, mesh);
  if (typeof broadcastSequence === 'number') emitBroadcast(writer, broadcastSequence);
  if (fragment?.type === 'recoverable') emitRecoverable(writer, fragment, body.length);
  else if (fragment?.type === 'recoverable-ack') emitRecoverableAck(writer, fragment);
  else if (fragment) emitFragment(writer, fragment);
  return writer.bytes(body).finish();
}
