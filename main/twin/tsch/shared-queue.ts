import type { NodeId } from '../../../shared/model/fields';
import type { Random } from '../random';
import type { Message } from './frame';

/** Contiki-NG's defaults. */
const CAPACITY = 16;
const MIN_BACKOFF_EXPONENT = 1;
const MAX_BACKOFF_EXPONENT = 5;

export interface SharedItem {
  /** Null for an enhanced beacon. */
  message: Message | null;
  /** Asked at each attempt, so that a packet follows a change of parent. Null for a broadcast. */
  nextHop: (() => NodeId) | null;
  /** Fewer attempts than usual. */
  mostAttempts?: number;
}

/** Packets that wait for shared slots, with the TSCH backoff: it counts shared slots, not time. */
export class SharedQueue {
  private readonly items: SharedItem[] = [];
  private attempts = 0;
  private exponent = MIN_BACKOFF_EXPONENT;

  constructor(private readonly random: Random) {}

  get head(): SharedItem | undefined {
    return this.items[0];
  }

  get length(): number {
    return this.items.length;
  }

  has(item: SharedItem): boolean {
    return this.items.includes(item);
  }

  push(item: SharedItem): void {
    if (this.items.length < CAPACITY) this.items.push(item);
    else item.message?.ticket?.meter.lose();
  }

  pushFirst(item: SharedItem): void {
    this.items.unshift(item);
  }

  succeed(): void {
    this.items.shift();
    this.restart();
  }

  /** Gives the head a fresh set of attempts. */
  restart(): void {
    this.attempts = 0;
    this.exponent = MIN_BACKOFF_EXPONENT;
  }

  /** Returns the shared slots to let pass, or null if that was the last attempt and the packet is dropped. */
  fail(mostAttempts: number): number | null {
    if (++this.attempts < Math.min(mostAttempts, this.head?.mostAttempts ?? Infinity)) {
      this.exponent = Math.min(this.exponent + 1, MAX_BACKOFF_EXPONENT);
      return this.random.below(2 ** this.exponent);
    }
    this.items.shift()?.message?.ticket?.meter.lose();
    this.restart();
    return null;
  }

  clear(): void {
    for (const { message } of this.items.splice(0)) message?.ticket?.meter.lose();
  }
}
