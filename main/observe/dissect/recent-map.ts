/** A map that forgets its oldest entry once it is full. */
export class RecentMap<K, V> extends Map<K, V> {
  constructor(private readonly limit: number) {
    super();
  }

  override set(key: K, value: V): this {
    super.set(key, value);
    if (this.size > this.limit) {
      // An eighth at a time: finding the oldest entry of a map with many deleted ones is slow.
      for (const oldest of this.keys()) {
        if (this.size <= this.limit - (this.limit >> 3)) break;
        this.delete(oldest);
      }
    }
    return this;
  }
}
