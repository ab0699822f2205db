import type { NodeId } from '../../shared/model/fields';

export interface BatteryLevel {
  atMs: number;
  node: NodeId;
  battery: number | null;
}

/**
 * The emptiest battery at each time, from levels in order of time. A node keeps its last level until it gives another:
 * it may report less often than once an interval, and one that has run out reports no more.
 */
export function lowestBatteries(levels: readonly BatteryLevel[]): Map<number, number> {
  const latest = new Map<NodeId, number>();
  const lowest = new Map<number, number>();
  levels.forEach(({ atMs, node, battery }, i) => {
    if (battery !== null) latest.set(node, battery);
    if (latest.size > 0 && levels[i + 1]?.atMs !== atMs) lowest.set(atMs, Math.min(...latest.values()));
  });
  return lowest;
}
