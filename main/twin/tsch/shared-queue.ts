import type { NodeId } from '../../../shared/model/fields';
import type { Message } from './frame';

/** Contiki-NG's defaults. */
const CAPACITY = 16;
const MIN_BACKOFF_EXPONENT = 1;
/** The second is the most that the standard allows. */
const MAX_BACKOFF_EXPONENT = { usual: 5, inCrowd: 8 };

export interface SharedItem {
  /** Null for an enhanced beacon. */
  message: Message | null;
  /** Asked at each attempt, so that a packet follows a change of parent. Null for a broadcast. */
  nextHop: (() => NodeId) | null;
  /** Fewer attempts than usual. */
  mostAttempts?: number;
}

export interface Waiting {
  item: SharedItem;
  /** The neighbour that its attempts and its backoff are for. */
  to: NodeId | null;
  attempts: number;
  readyAsn: number;
}

/**
 * Packets that wait for shared slots. Each neighbour has its own line and its own backoff, so that one which
 * does not answer holds up nothing for the others.
 */
export class SharedQueue {
  private waiting: Waiting[] = [];

  get length(): number {
    return this.waiting.length;
  }

  has(item: SharedItem): boolean {
    return this.waiting.some((other) => other.item === item);
  }

  /** An urgent item goes first, and finds room even in a full queue. */
  push(item: SharedItem, readyAsn: number, urgent: boolean): void {
    const entry = { item, to: item.nextHop?.() ?? null, attempts: 0, readyAsn };
    if (urgent) this.waiting.unshift(entry);
    else if (this.waiting.length < CAPACITY) this.waiting.push(entry);
    else item.message?.ticket?.meter.lose();
  }

  /** The first packet for each neighbour. One whose next hop has changed starts afresh. */
  heads(): Waiting[] {
    for (const entry of this.waiting) {
      const to = entry.item.nextHop?.() ?? null;
      if (to !== entry.to) Object.assign(entry, { to, attempts: 0, readyAsn: 0 });
    }
    return this.waiting.filter(({ to }, i) => this.waiting.findIndex((other) => other.to === to) === i);
  }

  remove(entry: Waiting): void {
    this.waiting = this.waiting.filter((other) => other !== entry);
  }

  /**
   * Counts a failed attempt, and returns the backoff window in shared slots. Null if that was the last attempt,
   * and the packet is dropped.
   */
  fail(entry: Waiting, mostAttempts: number, crowd: number): number | null {
    if (++entry.attempts < Math.min(mostAttempts, entry.item.mostAttempts ?? Infinity)) {
      const { usual, inCrowd } = MAX_BACKOFF_EXPONENT;
      const largest = Math.min(inCrowd, Math.max(usual, Math.ceil(Math.log2(crowd)) + 1));
      return 2 ** Math.min(MIN_BACKOFF_EXPONENT + entry.attempts, largest);
    }
    this.remove(entry);
    entry.item.message?.ticket?.meter.lose();
    return null;
  }

  clear(): void {
    for (const { item } of this.waiting.splice(0)) item.message?.ticket?.meter.lose();
  }
}
