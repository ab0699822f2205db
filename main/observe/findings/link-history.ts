import type { Moment } from '../clock';
import type { Transmission } from '../network/repeats';
import { keepFirst } from './cases';

/** Counts of a link, over the whole capture or over a spell. */
export interface Tally {
  attempts: number;
  originals: number;
  answers: number;
  /** Attempts that were repeated, though the receiver had not refused them. */
  failures: number;
  /** Of those, the ones that the receiver had acknowledged. */
  lostAnswers: number;
  firstFailures: Moment[];
}

export interface Spell extends Tally {
  from: Moment;
  to: Moment;
  score: number;
}

/** Page's CUSUM test: the log-odds that 60 % of attempts fail, against 30 %. */
const FAILURE_SCORE = Math.log(0.6 / 0.3);
const SUCCESS_SCORE = Math.log(0.4 / 0.7);
const LEAST_SCORE = 10;
/** Shorter than this, it is a burst of collisions, as when a network forms. */
const SHORTEST_SPELL_S = 30;
const SPELLS_KEPT = 4;

/** Spelled out, since spreading an object costs more than all the rest of reading a frame. */
function spellOf(tally: Tally, from: Moment, to: Moment, score: number): Spell {
  const { attempts, originals, answers, failures, lostAnswers, firstFailures } = tally;
  return { attempts, originals, answers, failures, lostAnswers, firstFailures, from, to, score };
}

function emptyTally(): Tally {
  return { attempts: 0, originals: 0, answers: 0, failures: 0, lostAnswers: 0, firstFailures: [] };
}

function count(tally: Tally, now: Moment, previous: Transmission | null): void {
  tally.attempts++;
  if (!previous) tally.originals++;
  if (!previous || previous.answer === 'nack') return;
  tally.failures++;
  if (previous.answer) tally.lostAnswers++;
  if (tally.firstFailures.length === 0) tally.firstFailures.push(previous.moment);
  keepFirst(tally.firstFailures, now);
}

/** A link's counts, and its worst spells, which the average of a long capture would hide. */
export class LinkHistory {
  readonly whole = emptyTally();
  refusals = 0;
  readonly firstRefusals: Moment[] = [];
  private running: Spell | null = null;
  /** The running spell as it was at its worst. */
  private peak: Spell | null = null;
  private ended: Spell[] = [];

  /** The worst first. */
  get spells(): Spell[] {
    return [...this.ended, ...(this.peak ? [this.peak] : [])]
      .filter(({ from, to }) => to.atS - from.atS >= SHORTEST_SPELL_S)
      .sort((a, b) => b.score - a.score);
  }

  attempt(now: Moment, previous: Transmission | null): void {
    count(this.whole, now, previous);
    const failed = previous !== null && previous.answer !== 'nack';
    if (failed) this.running ??= spellOf(emptyTally(), previous.moment, now, 0);
    const { running } = this;
    if (!running) return;
    count(running, now, previous);
    running.score += failed ? FAILURE_SCORE : SUCCESS_SCORE;
    const peakScore = this.peak?.score ?? LEAST_SCORE;
    if (running.score > peakScore) this.peak = spellOf(running, running.from, now, running.score);
    else if (running.score <= peakScore - LEAST_SCORE) {
      if (this.peak) this.ended = this.spells.slice(0, SPELLS_KEPT);
      this.running = this.peak = null;
    }
  }

  answer(now: Moment, refused: boolean): void {
    this.whole.answers++;
    if (this.running) this.running.answers++;
    if (!refused) return;
    this.refusals++;
    keepFirst(this.firstRefusals, now);
  }
}
