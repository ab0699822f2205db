/** Lets a sequence of steps wait for what events bring about, and be called off at once. */
export class Waits {
  private over = false;
  private readonly waiting = new Set<() => void>();

  isOver(): boolean {
    return this.over;
  }

  /** True once the condition holds at a `check`. False after the timeout, or at the `end`. */
  until(condition: () => boolean, timeoutMs?: number): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (met: boolean): void => {
        clearTimeout(timer);
        this.waiting.delete(check);
        resolve(met);
      };
      const check = (): void => {
        if (this.over || condition()) finish(!this.over);
      };
      const timer = timeoutMs === undefined ? undefined : setTimeout(finish, timeoutMs, false);
      this.waiting.add(check);
      check();
    });
  }

  async pause(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  check(): void {
    for (const check of this.waiting) check();
  }

  end(): void {
    this.over = true;
    this.check();
  }
}
