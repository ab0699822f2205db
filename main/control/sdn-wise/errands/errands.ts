import type { NodeId } from '../../../../shared/model/fields';
import type { Config } from '../../../wire/sdn-wise/config';
import type { Body } from '../../../wire/sdn-wise/packet';

const MOST_TRIES = 3;
/** After that, a Report is likely to have shown what is wrong. */
const REST_MS = 5000;

/** No write is acknowledged, so each is followed by a read. */
export interface Question {
  writes: Body[];
  read: Config;
  /** Silence is an answer here. */
  mayBeSilent: boolean;
}

/** A talk with one node. Each question gets what the reply appended to the read, or null for an allowed silence. */
export type Errand<Result> = Generator<Question, Result, Uint8Array | null>;

export interface Messenger {
  /** Returns when the packet will leave, or null if it cannot. */
  send: (node: NodeId, body: Body, nowMs: number) => number | null;
  /** How long a reply may take. */
  patienceMs: (node: NodeId) => number;
  /** Something that was sent to this node did not arrive. */
  distrust: (node: NodeId) => void;
}

interface Running {
  question: Question;
  tries: number;
  dueMs: number;
  answer: (value: Uint8Array | null, nowMs: number) => void;
  fail: (nowMs: number) => void;
}

/** Runs errands, one at a time for each node, since each may move the indices of its rules. */
export class Errands {
  private readonly running = new Map<NodeId, Running>();
  private readonly restingUntilMs = new Map<NodeId, number>();

  constructor(private readonly messenger: Messenger) {}

  get dueMs(): number {
    return Math.min(...[...this.running.values()].map(({ dueMs }) => dueMs), ...this.restingUntilMs.values());
  }

  isFree(node: NodeId): boolean {
    return !this.running.has(node) && !this.restingUntilMs.has(node);
  }

  /** `onEnd` gets undefined if the node stops answering. */
  start<Result>(
    node: NodeId,
    errand: Errand<Result>,
    startMs: number,
    onEnd: (result: Result | undefined, nowMs: number) => void,
  ): void {
    const answer: Running['answer'] = (value, nowMs) => {
      const next = errand.next(value);
      this.running.delete(node);
      if (next.done) {
        onEnd(next.value, nowMs);
        return;
      }
      const running = { question: next.value, tries: 0, dueMs: nowMs, answer, fail };
      this.running.set(node, running);
      this.ask(node, running, nowMs);
    };
    const fail = (nowMs: number): void => {
      this.running.delete(node);
      this.restingUntilMs.set(node, nowMs + REST_MS);
      onEnd(undefined, nowMs);
    };
    answer(null, startMs);
  }

  reply(node: NodeId, { id, write, params }: Config, nowMs: number): void {
    const running = this.running.get(node);
    const asked = running?.question.read;
    if (!running || asked?.id !== id || write || asked.params.some((byte, i) => params[i] !== byte)) return;
    running.answer(params.subarray(asked.params.length), nowMs);
  }

  /** Returns whether a node has become free. */
  expire(nowMs: number): boolean {
    const resting = this.restingUntilMs.size;
    for (const [node, untilMs] of this.restingUntilMs) if (untilMs <= nowMs) this.restingUntilMs.delete(node);
    const freed = this.restingUntilMs.size < resting;
    for (const [node, running] of [...this.running]) {
      if (running.dueMs > nowMs) continue;
      const { mayBeSilent } = running.question;
      if (running.tries < (mayBeSilent ? MOST_TRIES - 1 : MOST_TRIES)) {
        this.messenger.distrust(node);
        this.ask(node, running, nowMs);
      } else if (mayBeSilent) running.answer(null, nowMs);
      else running.fail(nowMs);
    }
    return freed;
  }

  /** Ends every errand as unanswered. */
  abandon(nowMs: number): void {
    for (const running of [...this.running.values()]) running.fail(nowMs);
  }

  private ask(node: NodeId, running: Running, nowMs: number): void {
    const { writes, read } = running.question;
    // Only the read is repeated: a removal by index, sent twice, would take a second rule.
    if (running.tries++ === 0) for (const body of writes) this.messenger.send(node, body, nowMs);
    running.dueMs = (this.messenger.send(node, read, nowMs) ?? nowMs) + this.messenger.patienceMs(node);
  }
}
