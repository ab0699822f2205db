import type { NodeId } from '../../../shared/model/fields';
import type { Announcement, Message } from './frame';

/** Packets that leave through a set of dedicated cells. */
export interface Lane {
  peer: NodeId;
  slots: readonly number[];
  next: () => Message | undefined;
  /** The packet that `next` gave was acknowledged. */
  acknowledge: (message: Message) => void;
}

export interface DedicatedCell {
  channelOffset: number;
  /** Null for a cell in which the node listens. */
  lane: Lane | null;
}

/**
 * One node's schedule. While the network forms, every slot is shared. From the announced slot on, only the
 * first few of each slotframe are, and the dedicated cells come into force.
 */
export class Slotframe {
  announcement: Announcement | null = null;
  private readonly cells = new Map<number, DedicatedCell>();
  private listeningCells = 0;

  constructor(private readonly sharedSlots: number) {}

  /** Null while the network forms. */
  lengthAt(asn: number): number | null {
    return this.announcement && asn >= this.announcement.fromAsn ? this.announcement.slotframe : null;
  }

  isShared(asn: number): boolean {
    const length = this.lengthAt(asn);
    return length === null || asn % length < this.sharedSlots;
  }

  cellAt(asn: number): DedicatedCell | undefined {
    const length = this.lengthAt(asn);
    return length === null ? undefined : this.cells.get(asn % length);
  }

  /** The first shared slot from `asn` on, after letting `skip` of them pass. */
  nextShared(asn: number, skip: number): number {
    const length = this.lengthAt(asn + skip);
    if (length === null) return asn + skip;
    if (this.sharedSlots === 0) return Infinity;
    const count =
      Math.floor(asn / length) * this.sharedSlots + Math.min(asn % length, this.sharedSlots) + skip;
    return Math.floor(count / this.sharedSlots) * length + (count % this.sharedSlots);
  }

  /** The first of `slots` from `asn` on. */
  nextOf(slots: readonly number[], asn: number): number {
    if (!this.announcement) return Infinity;
    const { slotframe, fromAsn } = this.announcement;
    const from = Math.max(asn, fromAsn);
    let wait = Infinity;
    for (const slot of slots) wait = Math.min(wait, (slot - (from % slotframe) + slotframe) % slotframe);
    return from + wait;
  }

  /** The mean number of slots from one shared slot to the next. */
  sharedSpacing(asn: number): number {
    const length = this.lengthAt(asn);
    return length === null ? 1 : length / this.sharedSlots;
  }

  /** The share of all slots in which the node listens. */
  listeningShare(asn: number): number {
    const length = this.lengthAt(asn);
    return length === null ? 1 : (this.sharedSlots + this.listeningCells) / length;
  }

  /** Null clears the slot. */
  set(slot: number, cell: DedicatedCell | null): void {
    if (this.cells.get(slot)?.lane === null) this.listeningCells--;
    if (cell?.lane === null) this.listeningCells++;
    if (cell) this.cells.set(slot, cell);
    else this.cells.delete(slot);
  }
}
