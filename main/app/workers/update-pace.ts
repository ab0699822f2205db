/** What a window can parse and draw while it stays responsive. */
const BYTES_PER_MS = 1000;
/** Reporting may take at most one part in this many of the thread's time. */
const COST_RATIO = 10;

/** When the next update is due, after one that was begun at `startMs` and has just been sent. */
export function nextUpdateAtMs(startMs: number, intervalMs: number, sent: unknown): number {
  const bytes = JSON.stringify(sent).length;
  return startMs + Math.max(intervalMs, bytes / BYTES_PER_MS, (performance.now() - startMs) * COST_RATIO);
}
