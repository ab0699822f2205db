import type { Action, SetAction } from '../../wire/sdn-wise/action';
import type { FlowEntry } from '../../wire/sdn-wise/flow-entry';
import type { Operand, Window } from '../../wire/sdn-wise/window';

/** As on the Contiki node. */
const STATE_BYTES = 20;
/** Rules that send a packet back to the top could otherwise do so for ever. */
const MOST_MATCHES = 8;

const COMPARE: Record<Window['comparison'], (a: number, b: number) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>': (a, b) => a > b,
  '<': (a, b) => a < b,
  '>=': (a, b) => a >= b,
  '<=': (a, b) => a <= b,
};

const COMPUTE: Record<SetAction['operator'], (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

/** What a table decides to do with a packet, after any changes to it and to the state. */
export type Verdict =
  { type: 'forward'; nextHop: number; entry: FlowEntry } | { type: 'broadcast' | 'drop' | 'ask' };

export function sameWindows(a: readonly Window[], b: readonly Window[]): boolean {
  const same = (p: Operand, q: Operand): boolean => p.location === q.location && p.value === q.value;
  return (
    a.length === b.length &&
    a.every(({ left, comparison, right, sizeBytes }, i) => {
      const other = b[i];
      return (
        other?.comparison === comparison &&
        other.sizeBytes === sizeBytes &&
        same(left, other.left) &&
        same(right, other.right)
      );
    })
  );
}

/** The WISE flow table, and the state that its rules read and write. Rules do not age by themselves. */
export class FlowTable {
  readonly entries: FlowEntry[] = [];
  readonly state = new Uint8Array(STATE_BYTES);

  constructor(private readonly onMatch?: (entry: FlowEntry) => void) {}

  /** An entry with equal windows is replaced where it stands. */
  install(entry: FlowEntry, position: 'first' | 'last'): void {
    const index = this.entries.findIndex((other) => sameWindows(other.windows, entry.windows));
    if (index >= 0) this.entries[index] = entry;
    else if (position === 'first') this.entries.unshift(entry);
    else this.entries.push(entry);
  }

  remove(entry: FlowEntry | undefined): void {
    const index = entry ? this.entries.indexOf(entry) : -1;
    if (index >= 0) this.entries.splice(index, 1);
  }

  /** The first entry whose windows all hold. One with no windows never matches. */
  lookUp(packet: Uint8Array): FlowEntry | undefined {
    return this.entries.find(
      ({ windows }) => windows.length > 0 && windows.every((window) => this.holds(window, packet)),
    );
  }

  /** Runs the matching rule, which may change `packet`, up to its first action that disposes of it. */
  process(packet: Uint8Array): Verdict {
    for (let round = 0; round < MOST_MATCHES; round++) {
      const entry = this.lookUp(packet);
      if (!entry) return { type: 'ask' };
      entry.counter = (entry.counter + 1) & 0xff;
      this.onMatch?.(entry);
      const verdict = this.run(entry, packet);
      if (verdict) return verdict;
    }
    return { type: 'drop' };
  }

  /** Null asks for another match. Functions do nothing, as on the Contiki node. */
  private run(entry: FlowEntry, packet: Uint8Array): Verdict | null {
    for (const action of entry.actions) {
      if (action.type === 'set') this.set(action, packet);
      else if (action.type === 'forward') return { type: 'forward', nextHop: action.nextHop, entry };
      else if (action.type === 'match') return null;
      else if (isFinal(action)) return { type: action.type };
    }
    return { type: 'drop' };
  }

  private holds({ left, comparison, right, sizeBytes }: Window, packet: Uint8Array): boolean {
    const a = this.valueOf(left, sizeBytes, packet);
    const b = this.valueOf(right, sizeBytes, packet);
    return a !== null && b !== null && COMPARE[comparison](a, b);
  }

  private set({ result, left, operator, right }: SetAction, packet: Uint8Array): void {
    const a = this.valueOf(left, 1, packet);
    const b = this.valueOf(right, 1, packet);
    if (a !== null && b !== null) {
      (result.location === 'state' ? this.state : packet)[result.value] = COMPUTE[operator](a, b);
    }
  }

  /** Null for an offset out of range, which fails the window as on the Java node. */
  private valueOf({ location, value }: Operand, sizeBytes: 1 | 2, packet: Uint8Array): number | null {
    if (location === 'none') return 0;
    if (location === 'constant') return value;
    const source = location === 'packet' ? packet : this.state;
    const low = source[value + sizeBytes - 1];
    if (low === undefined) return null;
    return sizeBytes === 1 ? low : ((source[value] ?? 0) << 8) | low;
  }
}

function isFinal(action: Action): action is { type: 'broadcast' | 'drop' | 'ask' } {
  return action.type === 'broadcast' || action.type === 'drop' || action.type === 'ask';
}
