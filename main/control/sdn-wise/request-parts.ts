import type { NodeId } from '../../../shared/model/fields';
import type { Request } from '../../wire/sdn-wise/request';

/** Ids come round again, so half of an old Request must not complete a new one. */
const LONGEST_WAIT_MS = 5000;

/** Puts the parts of Requests together. It keeps one unfinished Request for each node. */
export class RequestParts {
  private readonly unfinished = new Map<
    NodeId,
    { id: number; atMs: number; parts: Map<number, Uint8Array> }
  >();

  /** The unmatched packet, once all of it is there. */
  take(node: NodeId, { id, part, total, data }: Request, nowMs: number): Uint8Array | null {
    if (total <= 1) return data;
    if (part >= total) return null;
    const known = this.unfinished.get(node);
    const request =
      known?.id === id && nowMs - known.atMs <= LONGEST_WAIT_MS
        ? known
        : { id, atMs: nowMs, parts: new Map<number, Uint8Array>() };
    this.unfinished.set(node, request);
    if (request.parts.set(part, data).size < total) return null;
    this.unfinished.delete(node);
    return Uint8Array.from([...request.parts].sort(([a], [b]) => a - b).flatMap(([, bytes]) => [...bytes]));
  }
}
