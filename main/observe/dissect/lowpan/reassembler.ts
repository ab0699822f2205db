import { Assembly, type Piece } from './assembly';

/** RFC 4944, 5.3. */
export const REASSEMBLY_TIMEOUT_US = 60_000_000;
/** For all unfinished datagrams together. */
export const MAX_HELD_BYTES = 4 * 1024 * 1024;

/** Puts datagrams together from their fragments, within a fixed amount of memory. */
export class Reassembler {
  heldBytes = 0;
  /** Datagrams that were given up for lack of room, before their time was over. */
  crowdedOut = 0;
  /** The oldest first. */
  private readonly unfinished = new Map<string, Assembly>();

  /** Gives the datagram if this piece completes it. */
  add(key: string, piece: Piece, timeUs: number): Uint8Array | null {
    let assembly = this.unfinished.get(key);
    if (assembly && !expired(assembly, timeUs) && assembly.accepts(piece))
      this.heldBytes -= assembly.heldBytes;
    else {
      this.drop(key);
      assembly = new Assembly(timeUs);
      this.unfinished.set(key, assembly);
    }
    assembly.add(piece);
    this.heldBytes += assembly.heldBytes;
    const datagram = assembly.join();
    if (datagram) this.drop(key);
    if (this.heldBytes > MAX_HELD_BYTES) this.makeRoom(timeUs);
    return datagram;
  }

  drop(key: string): void {
    this.heldBytes -= this.unfinished.get(key)?.heldBytes ?? 0;
    this.unfinished.delete(key);
  }

  /** Frees a good part at once, since walking a map from its start again and again is slow. */
  private makeRoom(timeUs: number): void {
    for (const [key, assembly] of this.unfinished) {
      if (this.heldBytes <= MAX_HELD_BYTES * 0.75) return;
      if (!expired(assembly, timeUs)) this.crowdedOut++;
      this.drop(key);
    }
  }
}

/** Time runs backwards where captures were merged or joined. */
function expired(assembly: Assembly, timeUs: number): boolean {
  return Math.abs(timeUs - assembly.startedUs) > REASSEMBLY_TIMEOUT_US;
}
