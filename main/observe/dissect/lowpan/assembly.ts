/** A fragment, as the reassembler needs it. */
export interface Piece {
  /** 0 for the first. */
  offsetBytes: number;
  bytes: Uint8Array;
  /** How much of the datagram it stands for: more than its bytes, if it holds compressed headers. */
  spanBytes: number;
  /** The size of the whole, if this fragment tells. */
  datagramBytes: number | null;
}

/** A generous figure for what the engine spends on a datagram or a piece, beside the bytes. */
const OVERHEAD_BYTES = 320;
/** Offsets have 8 bits, so no honest sender reaches this. */
const MAX_PIECES = 256;

const endOf = (piece: Piece): number => piece.offsetBytes + piece.bytes.length;

/** Whether two pieces hold the same bytes wherever they overlap. */
function agree(a: Piece, b: Piece): boolean {
  for (let at = Math.max(a.offsetBytes, b.offsetBytes), end = Math.min(endOf(a), endOf(b)); at < end; at++) {
    if (a.bytes[at - a.offsetBytes] !== b.bytes[at - b.offsetBytes]) return false;
  }
  return true;
}

/** The fragments of one datagram, in any order. */
export class Assembly {
  heldBytes = OVERHEAD_BYTES;
  private first: Piece | null = null;
  /** By offset. */
  private readonly later: Piece[] = [];

  /** `sinceUs` is when it was begun, and later when it was finished. */
  constructor(public sinceUs: number) {}

  /** If not, the piece belongs to another datagram with the same tag. */
  accepts(piece: Piece): boolean {
    if (piece.offsetBytes > 0) {
      return this.later.length < MAX_PIECES && this.later.every((held) => agree(held, piece));
    }
    return !this.first || (this.first.datagramBytes === piece.datagramBytes && agree(this.first, piece));
  }

  add(piece: Piece): void {
    const covers = (held: Piece): boolean =>
      held.offsetBytes <= piece.offsetBytes && endOf(held) >= endOf(piece);
    if (piece.offsetBytes === 0 ? this.first && covers(this.first) : this.later.some(covers)) return;
    // A frame may be a view of a far larger buffer, which must not be kept alive.
    const copy = { ...piece, bytes: new Uint8Array(piece.bytes) };
    this.heldBytes += OVERHEAD_BYTES + copy.bytes.length;
    if (piece.offsetBytes === 0) this.first = copy;
    else {
      this.later.splice(
        this.later.findLastIndex((held) => held.offsetBytes <= piece.offsetBytes) + 1,
        0,
        copy,
      );
    }
  }

  /** The datagram as it would have been sent in one frame, still compressed. Null while there is a gap. */
  join(): Uint8Array | null {
    const { first, later } = this;
    if (!first?.datagramBytes) return null;
    const size = first.datagramBytes;
    const start = this.endOfFirst(first, size);
    let reached = start;
    for (const piece of later) if (piece.offsetBytes <= reached) reached = Math.max(reached, endOf(piece));
    if (reached < size) return null;

    const shift = first.bytes.length - start;
    const datagram = new Uint8Array(size + shift);
    datagram.set(first.bytes);
    for (const piece of later) {
      const [from, to] = [Math.max(start, piece.offsetBytes), Math.min(size, endOf(piece))];
      if (from < to) {
        datagram.set(piece.bytes.subarray(from - piece.offsetBytes, to - piece.offsetBytes), from + shift);
      }
    }
    return datagram;
  }

  /** Before RFC 6282 settled it, some senders counted the first fragment as sent. The second one gives them away. */
  private endOfFirst({ bytes, spanBytes }: Piece, size: number): number {
    const followed = (end: number): boolean => this.later.some((piece) => piece.offsetBytes === end);
    return spanBytes > size || (!followed(spanBytes) && followed(bytes.length)) ? bytes.length : spanBytes;
  }
}
