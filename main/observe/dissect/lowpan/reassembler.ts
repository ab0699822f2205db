import { Assembly, type Piece } from './assembly';

/** RFC 4944, 5.3. */
export const REASSEMBLY_TIMEOUT_US = 60_000_000;
/** How long a finished datagram is remembered, so that retransmitted fragments do not complete it again. */
export const REMEMBERED_US = 10_000_000;
/** For all datagrams together. */
export const MAX_HELD_BYTES = 4 * 1024 * 1024;

/** Time runs backwards where captures were merged or joined. */
function apartUs(assembly: Assembly, timeUs: number): number {
  return Math.abs(timeUs - assembly.sinceUs);
}

/** Puts datagrams together from their fragments, within a fixed amount of memory. */
export class Reassembler {
  heldBytes = 0;
  /** Datagrams that were given up for lack of room, before their time was over. */
  crowdedOut = 0;
  /** Both have the oldest first, and no key is in both. */
  private readonly unfinished = new Map<string, Assembly>();
  private readonly finished = new Map<string, Assembly>();

  /** Gives the datagram if this piece completes it. */
  add(key: string, piece: Piece, timeUs: number): Uint8Array | null {
    const finished = this.finished.get(key);
    if (finished && apartUs(finished, timeUs) <= REMEMBERED_US && finished.accepts(piece)) return null;

    let assembly = this.unfinished.get(key);
    if (assembly && apartUs(assembly, timeUs) <= REASSEMBLY_TIMEOUT_US && assembly.accepts(piece)) {
      this.heldBytes -= assembly.heldBytes;
    } else {
      this.drop(key);
      assembly = new Assembly(timeUs);
      this.unfinished.set(key, assembly);
    }
    assembly.add(piece);
    this.heldBytes += assembly.heldBytes;
    const datagram = assembly.join();
    if (datagram) this.finish(key, assembly, timeUs);
    if (this.heldBytes > MAX_HELD_BYTES) this.makeRoom(timeUs);
    return datagram;
  }

  drop(key: string): void {
    this.heldBytes -= (this.unfinished.get(key) ?? this.finished.get(key))?.heldBytes ?? 0;
    this.unfinished.delete(key);
    this.finished.delete(key);
  }

  private finish(key: string, assembly: Assembly, timeUs: number): void {
    // Forgetting them now lets a capture that is played again complete them again.
    for (const [oldKey, old] of this.finished) {
      if (apartUs(old, timeUs) <= REMEMBERED_US) break;
      this.drop(oldKey);
    }
    assembly.sinceUs = timeUs;
    this.unfinished.delete(key);
    this.finished.set(key, assembly);
  }

  /** Frees a good part at once, since walking a map from its start again and again is slow. */
  private makeRoom(timeUs: number): void {
    for (const held of [this.finished, this.unfinished]) {
      for (const [key, assembly] of held) {
        if (this.heldBytes <= MAX_HELD_BYTES * 0.75) return;
        if (held === this.unfinished && apartUs(assembly, timeUs) <= REASSEMBLY_TIMEOUT_US) this.crowdedOut++;
        this.drop(key);
      }
    }
  }
}
