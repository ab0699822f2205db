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

  /** Keeps the first entry, and the last of each equal step. */
  private thin(): void {
    const { entries } = this;
    const firstS = entries[0]?.atS ?? 0;
    this.spacingS = ((entries.at(-1)?.atS ?? 0) - firstS) / (this.capacity / 2);
    const stepOf = (atS: number): number => Math.floor((atS - firstS) / (this.spacingS || 1));
    this.entries = entries.filter(
      ({ atS }, i) => i === 0 || stepOf(atS) !== stepOf(entries[i + 1]?.atS ?? Infinity),
    );
  }
}
