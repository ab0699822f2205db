import type { NodeId } from '../../../../shared/model/fields';

/** A node's timer makes it ask once a minute at most. */
const LONGEST_PAUSE_MS = 20_000;
const LEAST_SPAN_MS = 20_000;
const LEAST_REQUESTS = 5;
const MOST_KEPT = 10_000;

/** Runs of Requests for one destination. A long one means that the answers have no effect, or that there is no route. */
export class Pleas {
  private readonly runs = new Map<string, { node: NodeId; firstMs: number; lastMs: number; count: number }>();

  hear(node: NodeId, destination: NodeId, nowMs: number): void {
    const key = `${node} ${destination}`;
    const run = this.runs.get(key);
    if (run && nowMs - run.lastMs <= LONGEST_PAUSE_MS) {
      Object.assign(run, { lastMs: nowMs, count: run.count + 1 });
    } else if (run ?? this.runs.size < MOST_KEPT) {
      this.runs.set(key, { node, firstMs: nowMs, lastMs: nowMs, count: 1 });
    }
  }

  persistent(nowMs: number): NodeId[] {
    for (const [key, { lastMs }] of this.runs) if (nowMs - lastMs > LONGEST_PAUSE_MS) this.runs.delete(key);
    return [...this.runs.values()]
      .filter(({ firstMs, lastMs, count }) => count >= LEAST_REQUESTS && lastMs - firstMs >= LEAST_SPAN_MS)
      .map(({ node }) => node);
  }
}
