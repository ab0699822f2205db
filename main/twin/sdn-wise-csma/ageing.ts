import type { RouteUpdate } from '../../../shared/model/project';
import type { FlowEntry } from '../../wire/sdn-wise/flow-entry';
import { Timer, type Clock } from '../clock';
import { FlowTable, sameWindows } from '../sdn-wise/flow-table';

const DROP_PERIOD_MS = 60_000;
/** Section 3.1.2 of the thesis. */
const TRICKLE_MS = { first: 60_000, step: 30_000, longest: 180_000 };
/** The thesis keeps deprecated entries for good. */
const DEPRECATED_FOR_MS = 600_000;
const IDLE_LIFETIME_MS = 180_000;

/** A flow table with one of the ways in which rules leave it. Its time runs from when it is made. */
export interface AgeingRules {
  readonly table: FlowTable;
  install: (entry: FlowEntry) => void;
  stop: () => void;
}

class DroppedRules implements AgeingRules {
  readonly table = new FlowTable();
  private readonly timer: Timer;

  constructor(clock: Clock) {
    this.timer = new Timer(clock, () => {
      this.table.entries.length = 0;
      this.timer.after(DROP_PERIOD_MS);
    });
    this.timer.after(DROP_PERIOD_MS);
  }

  install(entry: FlowEntry): void {
    this.table.install(entry, 'last');
  }

  stop(): void {
    this.timer.cancel();
  }
}

function nextHopOf({ actions }: FlowEntry): number | undefined {
  return actions.find((action) => action.type === 'forward')?.nextHop;
}

/** Deprecated entries stand apart from the table, so they match nothing and have no index. */
class TrickleRules implements AgeingRules {
  readonly table = new FlowTable();
  private deprecated: { entry: FlowEntry; sinceMs: number }[] = [];
  private intervalMs = TRICKLE_MS.first;
  private routeChanged = false;
  private readonly timer: Timer;

  constructor(private readonly clock: Clock) {
    this.timer = new Timer(clock, () => {
      this.expire();
    });
    this.timer.after(this.intervalMs);
  }

  install(entry: FlowEntry): void {
    const isSame = (other: FlowEntry): boolean => sameWindows(other.windows, entry.windows);
    const index = this.deprecated.findIndex((old) => isSame(old.entry));
    const replaced = index < 0 ? this.table.entries.find(isSame) : this.deprecated.splice(index, 1)[0]?.entry;
    if (replaced && nextHopOf(replaced) !== nextHopOf(entry)) this.routeChanged = true;
    this.table.install(entry, 'last');
  }

  stop(): void {
    this.timer.cancel();
  }

  private expire(): void {
    const { nowMs } = this.clock;
    this.deprecated = [
      ...this.deprecated.filter(({ sinceMs }) => nowMs - sinceMs < DEPRECATED_FOR_MS),
      ...this.table.entries.splice(0).map((entry) => ({ entry, sinceMs: nowMs })),
    ];
    const { first, step, longest } = TRICKLE_MS;
    this.intervalMs = this.routeChanged ? first : Math.min(this.intervalMs + step, longest);
    this.routeChanged = false;
    this.timer.after(this.intervalMs);
  }
}

class IdleRules implements AgeingRules {
  readonly table = new FlowTable((entry) => {
    this.renew(entry);
  });
  private readonly expiriesMs = new WeakMap<FlowEntry, number>();
  private readonly timer: Timer;

  constructor(private readonly clock: Clock) {
    this.timer = new Timer(clock, () => {
      this.sweep();
    });
  }

  install(entry: FlowEntry): void {
    this.table.install(entry, 'last');
    this.renew(entry);
  }

  stop(): void {
    this.timer.cancel();
  }

  private renew(entry: FlowEntry): void {
    this.expiriesMs.set(entry, this.clock.nowMs + IDLE_LIFETIME_MS);
    this.timer.within(IDLE_LIFETIME_MS);
  }

  private sweep(): void {
    let nextMs = Infinity;
    for (const entry of [...this.table.entries]) {
      const expiryMs = this.expiriesMs.get(entry) ?? 0;
      if (expiryMs <= this.clock.nowMs) this.table.remove(entry);
      else nextMs = Math.min(nextMs, expiryMs);
    }
    this.timer.at(nextMs);
  }
}

export const AGEING: Record<RouteUpdate, new (clock: Clock) => AgeingRules> = {
  timer: DroppedRules,
  trickle: TrickleRules,
  controller: TrickleRules,
  confirmed: IdleRules,
};
