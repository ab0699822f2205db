import type { TschSettings } from '../../../shared/model/defaults';
import type { Arc, Vertex } from '../topology';

/** A cell. Its slot counts on past the ends of the slotframe, so that a repetition's slots always rise. */
export interface Booking {
  from: Vertex;
  to: Vertex;
  slot: number;
  channel: number;
}

function hear(one: Pick<Arc, 'from' | 'to'>, other: Booking): boolean {
  const { from, to } = other;
  return one.from.heard.has(from) || one.from.heard.has(to) || one.to.heard.has(from) || one.to.heard.has(to);
}

/** A slotframe being filled: who is busy when, and on which channel. */
export class CellGrid {
  /** Slots that may carry flows. */
  readonly capacity: number;
  private readonly busy: (Uint8Array | undefined)[] = [];
  private readonly used: number[] = [];
  private readonly bySlot: Booking[][];

  constructor(
    readonly length: number,
    readonly tsch: TschSettings,
  ) {
    this.capacity = length - tsch.sharedSlots;
    this.bySlot = Array.from({ length }, () => []);
  }

  wrap(slot: number): number {
    return ((slot % this.length) + this.length) % this.length;
  }

  usedBy(vertex: Vertex): number {
    return this.used[vertex.index] ?? 0;
  }

  isOpen({ from, to }: Pick<Arc, 'from' | 'to'>, slot: number): boolean {
    const at = this.wrap(slot);
    return at >= this.tsch.sharedSlots && !this.busy[from.index]?.[at] && !this.busy[to.index]?.[at];
  }

  /** The first channel from `preferred` on that nobody uses in this slot. */
  emptyChannel(slot: number, preferred: number): number | null {
    return this.firstChannel(slot, preferred, () => true);
  }

  /** An empty channel, or else one whose users are all out of earshot. */
  quietChannel(arc: Pick<Arc, 'from' | 'to'>, slot: number): number | null {
    return this.emptyChannel(slot, 0) ?? this.firstChannel(slot, 0, (other) => hear(arc, other));
  }

  /** Whether exactly this cell could be booked. */
  admits(booking: Booking): boolean {
    const clashes = (other: Booking): boolean => other.channel === booking.channel && hear(booking, other);
    return this.isOpen(booking, booking.slot) && !this.bySlot[this.wrap(booking.slot)]?.some(clashes);
  }

  private firstChannel(slot: number, preferred: number, blocks: (other: Booking) => boolean): number | null {
    let blocked = 0;
    for (const other of this.bySlot[this.wrap(slot)] ?? []) {
      if (!(blocked & (1 << other.channel)) && blocks(other)) blocked |= 1 << other.channel;
    }
    for (let i = 0; i < this.tsch.channels; i++) {
      const channel = (preferred + i) % this.tsch.channels;
      if (!(blocked & (1 << channel))) return channel;
    }
    return null;
  }

  book(bookings: readonly Booking[]): void {
    for (const booking of bookings) {
      this.mark(booking, 1);
      this.bySlot[this.wrap(booking.slot)]?.push(booking);
    }
  }

  release(bookings: readonly Booking[]): void {
    for (const booking of bookings) {
      this.mark(booking, 0);
      const others = this.bySlot[this.wrap(booking.slot)] ?? [];
      others.splice(others.lastIndexOf(booking), 1);
    }
  }

  private mark({ from, to, slot }: Booking, busy: 0 | 1): void {
    for (const vertex of [from, to]) {
      (this.busy[vertex.index] ??= new Uint8Array(this.length))[this.wrap(slot)] = busy;
      this.used[vertex.index] = this.usedBy(vertex) + (busy ? 1 : -1);
    }
  }
}
