import { InputError } from '../../../shared/input-error';
import {
  isUnderWay,
  type Change,
  type ChangeRequest,
  type ChangeState,
  type ChangeStep,
  type Rehearsal,
} from '../../../shared/model/change';
import type { NodeId } from '../../../shared/model/fields';

/** Gets the value as it was read back, or undefined if the node did not answer. */
type OnValue = (value: string | null | undefined) => void;

/** How a stack reads and writes one value on one node. */
export interface Hands {
  canReach: (node: NodeId) => boolean;
  /** From now on it is for the stack's controller to keep this value up, or to replace it. */
  handOver: (step: ChangeStep, value: string | null) => void;
  read: (step: ChangeStep, onEnd: OnValue) => void;
  write: (step: ChangeStep, value: string | null, onEnd: OnValue) => void;
}

const MOST_ATTEMPTS = 3;
/** After a restart the way to a node is known only once it and its neighbours have reported. */
const LONGEST_WAIT_FOR_A_WAY_MS = 60_000;
const LOG_ENTRIES = 100;

function targetOf({ node, target }: ChangeStep): string {
  return JSON.stringify([node, target]);
}

function handOver(hands: Hands, { steps }: Change, undone: boolean): void {
  for (const step of steps) {
    if (step.before !== undefined) hands.handOver(step, undone ? step.before : step.wanted);
  }
}

/**
 * The life cycle of changes, for any stack. It does no I/O: whoever drives it stores what is `altered`
 * before sending the bytes that the same call to `work` led to.
 */
export class ChangeRunner {
  private readonly unstored = new Set<Change>();
  private routesInForce: NodeId[][] | null = null;
  /** The errand under way. One that ends after a pause is not this one, and is ignored. */
  private errand: object | null = null;
  private failures = 0;
  private waitingSinceMs: number | null = null;
  private unchecked: { change: Change; step: ChangeStep }[] = [];
  private nowMs = 0;

  /** `all` are oldest first. */
  constructor(readonly all: Change[]) {}

  get underWay(): Change | undefined {
    return this.all.find(isUnderWay);
  }

  /** The routes that confirmed changes have fixed, oldest first. The same list until one changes. */
  get routes(): readonly NodeId[][] {
    return (this.routesInForce ??= this.inForce.flatMap(({ request }) =>
      request.type === 'route' ? [request.path] : [],
    ));
  }

  /** The confirmed changes, in the order in which they were applied. */
  get inForce(): Change[] {
    return this.all
      .filter(({ state }) => state === 'confirmed')
      .sort((a, b) => (a.appliedMs ?? 0) - (b.appliedMs ?? 0));
  }

  /** Those that differ from what was last stored. */
  get altered(): Change[] {
    return [...this.unstored];
  }

  markStored(): void {
    this.unstored.clear();
  }

  find(id: number): Change {
    const change = this.all.find((known) => known.id === id);
    if (!change) throw new InputError(`There is no change ${id}.`);
    return change;
  }

  propose(
    id: number,
    request: ChangeRequest,
    draft: Pick<Change, 'title' | 'steps' | 'warnings'>,
    nowMs: number,
  ): Change {
    const change: Change = {
      id,
      request,
      ...draft,
      state: 'proposed',
      rehearsal: null,
      appliedMs: null,
      log: [],
    };
    this.all.push(change);
    this.note(change, 'Proposed.', nowMs);
    return change;
  }

  rehearsed(change: Change, rehearsal: Rehearsal, warnings: string[], nowMs: number): void {
    if (change.state !== 'proposed') return;
    Object.assign(change, { rehearsal, warnings: [...warnings, ...change.warnings] });
    this.move(change, 'rehearsed', 'Rehearsed on the twin.', nowMs);
  }

  discard(id: number, nowMs: number, reason = 'Discarded.'): void {
    this.move(this.expect(id, ['proposed', 'rehearsed'], 'discarded'), 'discarded', reason, nowMs);
  }

  apply(id: number, nowMs: number): void {
    const change = this.expect(id, ['rehearsed'], 'applied');
    this.refuseIfBusy();
    change.appliedMs = nowMs;
    this.move(change, 'applying', 'Applying.', nowMs);
  }

  undo(id: number, nowMs: number): void {
    const change = this.expect(id, ['applying', 'confirmed', 'stuck'], 'undone');
    if (change.state !== 'applying') this.refuseIfBusy();
    const targets = change.steps.map(targetOf);
    const later = this.inForce.findLast(
      (other) =>
        (other.appliedMs ?? 0) > (change.appliedMs ?? 0) &&
        other.steps.some((step) => targets.includes(targetOf(step))),
    );
    if (later) throw new InputError(`Change ${later.id} has since changed the same thing. Undo it first.`);
    this.pause();
    this.move(change, 'undoing', 'Undoing, as asked.', nowMs);
  }

  /** Forgets the errand under way. Its step is done again later. */
  pause(): void {
    this.errand = this.waitingSinceMs = null;
  }

  /** The network may have changed unseen: what a change had reached is written again, and settings are read back. */
  resume(nowMs: number): void {
    const change = this.underWay;
    if (change) {
      for (const step of change.steps) if (step.holds === 'wanted') step.holds = 'unknown';
      this.note(change, 'Taken up again after an interruption.', nowMs);
    }
    const settings = this.inForce.flatMap((owner) =>
      owner.steps
        .filter(({ target }) => 'setting' in target)
        .map((step) => [targetOf(step), { change: owner, step }] as const),
    );
    this.unchecked = [...new Map(settings).values()];
  }

  /** Starts the next errand, if none is under way. Returns when to be called again at the latest. */
  work(hands: Hands, nowMs: number): number {
    this.nowMs = nowMs;
    for (let change = this.underWay; change && !this.errand; change = this.underWay) {
      const undoing = change.state === 'undoing';
      // Undoing goes back through the same states, so it too makes no loop.
      const step = undoing
        ? change.steps.findLast(({ holds }) => holds !== 'before')
        : change.steps.find(({ holds }) => holds !== 'wanted');
      if (!step) {
        if (undoing || change.request.type === 'route') handOver(hands, change, undoing);
        if (undoing) this.move(change, 'undone', 'Undone: every node has what it had before.', nowMs);
        else this.move(change, 'confirmed', 'Confirmed: every node has read it back.', nowMs);
      } else if (hands.canReach(step.node)) this.carryOut(hands, change, step);
      else {
        this.waitingSinceMs ??= nowMs;
        if (nowMs < this.waitingSinceMs + LONGEST_WAIT_FOR_A_WAY_MS) {
          return this.waitingSinceMs + LONGEST_WAIT_FOR_A_WAY_MS;
        }
        this.giveUp(change, `${step.text}: no way to the node is known.`);
      }
    }
    if (!this.errand) this.check(hands);
    return Infinity;
  }

  private carryOut(hands: Hands, change: Change, step: ChangeStep): void {
    this.waitingSinceMs = null;
    const failed = (value: string | null | undefined): void => {
      const trouble = `${step.text}: ${value === undefined ? 'the node did not answer' : 'the node read back something else'}.`;
      if (++this.failures >= MOST_ATTEMPTS) this.giveUp(change, trouble);
      else this.note(change, `${trouble} Trying again.`, this.nowMs);
    };
    if (step.before === undefined) {
      hands.read(
        step,
        this.guarded((value) => {
          // A setting always has a value. Without it, the change could not be undone.
          if (value === undefined || (value === null && 'setting' in step.target)) failed(value);
          else step.before = value;
          this.unstored.add(change);
        }),
      );
      return;
    }
    const holds = change.state === 'undoing' ? 'before' : 'wanted';
    const value = holds === 'before' ? step.before : step.wanted;
    step.holds = 'unknown';
    this.unstored.add(change);
    hands.write(
      step,
      value,
      this.guarded((found) => {
        this.unstored.add(change);
        if (found !== value) failed(found);
        else [step.holds, this.failures] = [holds, 0];
      }),
    );
  }

  private check(hands: Hands): void {
    const next = this.unchecked.find(({ step }) => hands.canReach(step.node));
    if (!next) return;
    const { change, step } = next;
    this.unchecked = this.unchecked.filter((other) => other !== next);
    hands.read(
      step,
      this.guarded((value) => {
        if (value === undefined || value === step.wanted || change.state !== 'confirmed') return;
        step.holds = value === step.before ? 'before' : 'unknown';
        this.move(
          change,
          'lapsed',
          `${step.text}: the node no longer has this. It may have restarted.`,
          this.nowMs,
        );
      }),
    );
  }

  private guarded(onEnd: OnValue): OnValue {
    const errand = (this.errand = {});
    return (value) => {
      if (this.errand !== errand) return;
      this.errand = null;
      onEnd(value);
    };
  }

  private giveUp(change: Change, trouble: string): void {
    if (change.state === 'applying') {
      change.failure = trouble;
      this.move(change, 'undoing', `${trouble} Not confirmed, so it is being undone.`, this.nowMs);
    } else this.move(change, 'stuck', `${trouble} The undoing is not confirmed.`, this.nowMs);
  }

  private expect(id: number, states: ChangeState[], verb: string): Change {
    const change = this.find(id);
    if (!states.includes(change.state)) {
      throw new InputError(`Change ${id} is ${change.state}, so it cannot be ${verb}.`);
    }
    return change;
  }

  private refuseIfBusy(): void {
    const other = this.underWay;
    if (other) {
      throw new InputError(`Change ${other.id} is still ${other.state}. One change is made at a time.`);
    }
  }

  private move(change: Change, state: ChangeState, text: string, nowMs: number): void {
    if (isUnderWay({ state })) [this.failures, this.waitingSinceMs] = [0, null];
    change.state = state;
    this.routesInForce = null;
    this.note(change, text, nowMs);
  }

  private note(change: Change, text: string, nowMs: number): void {
    change.log = [...change.log.slice(1 - LOG_ENTRIES), { atMs: Math.round(nowMs), text }];
    this.unstored.add(change);
  }
}
