import type { NodeId } from '../../../shared/model/fields';
import { wordAt } from '../../wire/sdn-wise/header';
import { OWN_LABEL_OFFSET, priorityOfLabel } from '../../wire/sdn-wise/label';
import type { Message } from '../tsch/frame';
import type { Lane } from '../tsch/slotframe';

function urgency({ bytes }: Message): number {
  return -priorityOfLabel(wordAt(bytes, OWN_LABEL_OFFSET));
}

/**
 * The packets that wait for one slice's cells at one node. The highest priority goes first, then the newest:
 * a slice may have no cell to spare, and oldest first would then turn one loss into a lasting delay. A packet
 * that missed its cells waits for a spare one until `limit` newer packets have come.
 */
export class SliceQueue implements Lane {
  private waiting: { message: Message; turn: number }[] = [];
  private turns = 0;

  constructor(
    readonly peer: NodeId,
    readonly slots: readonly number[],
    private readonly limit: number,
  ) {}

  get length(): number {
    return this.waiting.length;
  }

  /** None of the last `limit` packets has left. */
  get isFull(): boolean {
    return this.waiting.length >= this.limit;
  }

  push(message: Message): void {
    this.waiting.push({ message, turn: ++this.turns });
    const [oldest] = this.waiting;
    if (oldest && oldest.turn <= this.turns - this.limit) this.waiting.shift()?.message.ticket?.meter.lose();
  }

  next(): Message | undefined {
    let best: Message | undefined;
    for (const { message } of this.waiting) {
      const lead = best ? urgency(message) - urgency(best) : 1;
      if (lead > 0 || (lead === 0 && (message.ticket?.sampledMs ?? 0) >= (best?.ticket?.sampledMs ?? 0))) {
        best = message;
      }
    }
    return best;
  }

  acknowledge(message: Message): void {
    this.waiting = this.waiting.filter((other) => other.message !== message);
  }

  clear(): void {
    for (const { message } of this.waiting.splice(0)) message.ticket?.meter.lose();
  }
}
