import type { ByteReader, ByteWriter } from '../bytes';

const BYTES_PER_PART = 103;

/** Carries a packet that matched no rule to the controller. */
export interface Request {
  type: 'request';
  id: number;
  part: number;
  total: number;
  data: Uint8Array;
}

export function parseRequest(reader: ByteReader): Request {
  const id = reader.u8('request id');
  return {
    type: 'request',
    id,
    part: reader.u8('part'),
    total: reader.u8('part count'),
    data: reader.rest('unmatched packet'),
  };
}

export function emitRequest(writer: ByteWriter, request: Request): void {
  writer.u8(request.id).u8(request.part).u8(request.total).bytes(request.data);
}

export function requestsFor(id: number, unmatched: Uint8Array): Request[] {
  const total = Math.ceil(unmatched.length / BYTES_PER_PART);
  return Array.from({ length: total }, (_, part) => ({
    type: 'request',
    id,
    part,
    total,
    data: unmatched.slice(part * BYTES_PER_PART, (part + 1) * BYTES_PER_PART),
  }));
}
