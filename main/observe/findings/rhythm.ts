import type { Moment } from '../clock';

/** With fewer signs of life than this, a second or more apart, a node's rhythm is unknown. */
const LEAST_SIGNS = 6;
/** Trickle doubles its interval and picks a time in the second half, so one gap can be five times the last. */
const GAP_FACTOR = 5;
const SHORTEST_SILENCE_S = 60;
/** A node that pauses like this a third time talks in bursts. */
const MOST_BREAKS = 2;

export interface Break {
  from: Moment;
  to: Moment;
}

function lengthS({ from, to }: Break): number {
  return to.listenedS - from.listenedS;
}

/** How long a node usually pauses. A far longer pause is a break if the old rhythm comes back, else a new rhythm. */
export class Rhythm {
  longestPauseS = 0;
  breaks: Break[] = [];
  private signs = 0;
  private countedS = -Infinity;
  private doubtful: { pause: Break; signs: number } | null = null;

  isUnusual(pauseS: number): boolean {
    return (
      this.signs >= LEAST_SIGNS && pauseS > Math.max(SHORTEST_SILENCE_S, GAP_FACTOR * this.longestPauseS)
    );
  }

  /** `listenedS` is how much of the pause the sniffer spent on the node's channel. */
  pause(from: Moment, to: Moment, listenedS: number): void {
    const pauseS = to.listenedS - from.listenedS;
    const { doubtful } = this;
    if (doubtful && pauseS * GAP_FACTOR > lengthS(doubtful.pause)) this.accept([doubtful.pause]);
    if (this.isUnusual(listenedS)) this.doubtful = { pause: { from, to }, signs: this.signs };
    else if (pauseS > this.longestPauseS) this.longestPauseS = pauseS;
    if (to.listenedS - this.countedS < 1) return;
    this.countedS = to.listenedS;
    if (++this.signs - (this.doubtful?.signs ?? Infinity) < LEAST_SIGNS || !this.doubtful) return;
    this.breaks.push(this.doubtful.pause);
    this.doubtful = null;
    if (this.breaks.length > MOST_BREAKS) this.accept(this.breaks.splice(0));
  }

  private accept(pauses: Break[]): void {
    this.longestPauseS = Math.max(this.longestPauseS, ...pauses.map(lengthS));
    this.doubtful = null;
  }
}
