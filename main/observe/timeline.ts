const FINEST_STEP_S = 1 / 64;

/** How a value changed, in bounded memory: once it is full, entries that lie close together are merged. */
export class Timeline<T> {
  private entries: { atS: number; value: T }[] = [];
  private spacingS = 0;

  constructor(private readonly capacity: number) {}

  /** For a value that changes with every frame: whether another sample of it would be kept. */
  due(atS: number): boolean {
    return atS > (this.entries.at(-1)?.atS ?? -Infinity) + this.spacingS;
  }

  /** Times must not fall. */
  set(atS: number, value: T): void {
    if (this.entries.length >= this.capacity) this.thin();
    this.entries.push({ atS, value });
  }

  at(atS: number): T | undefined {
    return this.entries.findLast((entry) => entry.atS <= atS)?.value;
  }

  /** Keeps the first entry and the last of each step. Steps only double, so an entry never drifts out of its own. */
  private thin(): void {
    const stepOf = (atS: number): number => Math.floor(atS / this.spacingS);
    for (this.spacingS ||= FINEST_STEP_S; ; this.spacingS *= 2) {
      this.entries = this.entries.filter(
        ({ atS }, i, all) => i === 0 || stepOf(atS) !== stepOf(all[i + 1]?.atS ?? Infinity),
      );
      if (this.entries.length <= this.capacity * 0.75) return;
    }
  }
}
