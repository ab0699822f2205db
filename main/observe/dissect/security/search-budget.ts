import { LIMITS } from '../../../../shared/limits';
import { RecentMap } from '../recent-map';

/** Trials that may be wasted before searching is rationed: under a second's work. */
const ALLOWANCE_TRIALS = 100_000;
/** A damaged frame or two says nothing about the sender's next. */
const FREE_FAILURES = 2;

/**
 * Rations the searches for a key and nonce, so that with a wrong key a long capture costs about two trials a
 * frame. A sender whose searches fail waits ever longer, and so cannot use up what the others need.
 */
export class SearchBudget {
  private trials = ALLOWANCE_TRIALS;
  private readonly failing = new RecentMap<string, { failures: number; waitFrames: number }>(LIMITS.nodes);

  /** Call once for each frame. */
  allows(sender: string): boolean {
    if (this.trials < ALLOWANCE_TRIALS) this.trials++;
    const record = this.failing.get(sender);
    if (record && record.waitFrames > 0) {
      record.waitFrames--;
      return false;
    }
    return this.trials > 0;
  }

  succeeded(sender: string): void {
    this.failing.delete(sender);
  }

  searchFailed(sender: string, trials: number): void {
    this.trials -= trials;
    const failures = (this.failing.get(sender)?.failures ?? 0) + 1;
    const waitFrames = failures <= FREE_FAILURES ? 0 : Math.min(4 ** (failures - FREE_FAILURES), 2 * trials);
    this.failing.set(sender, { failures, waitFrames });
  }
}
