import type { NodeId } from '../../../shared/model/fields';

/** With collisions in more than this share of its shared slots, a node has more neighbours than it can make out. */
const TOLERABLE_COLLISIONS = 0.3;
/** Fewer slots than this say nothing about a share. */
const FEWEST_SLOTS = 16;
const LARGEST_GUESS = 512;

/**
 * How crowded the shared slots are. What matters is the crowd at the receiver: a hundred nodes that hear only
 * their root would each think the air empty. So every node tells its neighbours how many it has to listen to.
 */
export class Crowd {
  /** The largest that any neighbour has told of. */
  largestNearby = 1;
  private readonly told = new Map<NodeId, number>();
  private guess = 0;
  private collisions = { count: 0, lastAsn: -1, sinceAsn: 0 };

  get own(): number {
    return Math.max(this.told.size, Math.round(this.guess));
  }

  /** `crowd` is null for a frame that does not say. */
  hear(neighbour: NodeId, crowd: number | null): void {
    if (crowd === null && this.told.has(neighbour)) return;
    this.told.set(neighbour, crowd ?? 1);
    this.largestNearby = Math.max(this.largestNearby, crowd ?? 1);
  }

  noteCollision(asn: number): void {
    if (asn !== this.collisions.lastAsn) this.collisions.count++;
    this.collisions.lastAsn = asn;
  }

  /** Call now and then. `sharedSpacing` is the number of slots from one shared slot to the next. */
  review(asn: number, sharedSpacing: number): void {
    const sharedSlots = (asn - this.collisions.sinceAsn) / sharedSpacing;
    if (sharedSlots < FEWEST_SLOTS) return;
    const jammed = this.collisions.count > TOLERABLE_COLLISIONS * sharedSlots;
    this.guess = jammed ? Math.min(LARGEST_GUESS, 2 * Math.max(1, this.own)) : this.guess * 0.9;
    this.collisions = { count: 0, lastAsn: -1, sinceAsn: asn };
    this.largestNearby = Math.max(1, ...this.told.values());
  }
}
