import { LIMITS } from '../../../shared/limits';
import type { ObservedCell } from '../../../shared/model/observed';
import type { Moment } from '../clock';

type Cell = Omit<ObservedCell, 'frame' | 'slotframeLength'>;

interface Span {
  cell: Cell;
  from: Moment;
  toS: number;
}

function placeOf({ slotframe, slot, channel, from, to }: Cell): string {
  return `${slotframe} ${slot} ${channel} ${from ?? ''} ${to ?? ''}`;
}

/** The TSCH cells that were announced or agreed, and when each held. */
export class Cells {
  /** By whatever can withdraw them together: a pair of neighbours, a slice, the beacons' slotframe. */
  private readonly owners = new Map<string, Map<string, Span>>();
  private ended: Span[] = [];
  private standing = 0;
  private readonly lengths = new Map<number, number>();

  setLength(slotframe: number, slots: number): void {
    this.lengths.set(slotframe, slots);
  }

  add(owner: string, cell: Cell, now: Moment): void {
    const spans = this.owners.get(owner) ?? new Map<string, Span>();
    const place = placeOf(cell);
    if (spans.has(place) || this.standing >= LIMITS.observedCells) return;
    this.owners.set(owner, spans.set(place, { cell, from: now, toS: Infinity }));
    this.standing++;
  }

  remove(owner: string, now: Moment, matches: (cell: Cell) => boolean = () => true): void {
    const spans = this.owners.get(owner);
    for (const [place, span] of spans ?? []) {
      if (!matches(span.cell)) continue;
      spans?.delete(place);
      this.standing--;
      this.ended.push({ ...span, toS: now.atS });
    }
    if (spans?.size === 0) this.owners.delete(owner);
    if (this.ended.length > LIMITS.observedCells) this.ended = this.ended.slice(-LIMITS.observedCells / 2);
  }

  lastAgreedS({ atS }: Moment): number | null {
    const agreed = ({ cell }: Span): boolean => cell.origin !== 'beacon';
    if ([...this.owners.values()].some((owned) => [...owned.values()].some(agreed))) return atS;
    const last = this.ended.findLast((span) => agreed(span) && span.from.atS < span.toS);
    return last ? Math.max(last.from.atS, last.toS - 0.1) : null;
  }

  at(atS: number): ObservedCell[] {
    const spans = [...this.ended, ...[...this.owners.values()].flatMap((owned) => [...owned.values()])];
    const holding = spans.filter(({ from, toS }) => from.atS <= atS && atS < toS);
    // A replanned slice may take over a cell from the one that it replaces.
    return [...new Map(holding.map((span) => [placeOf(span.cell), span])).values()]
      .map(({ cell, from }) => ({
        ...cell,
        slotframeLength: this.lengths.get(cell.slotframe) ?? null,
        frame: from.frame,
      }))
      .sort((a, b) => a.slotframe - b.slotframe || a.slot - b.slot || a.channel - b.channel);
  }
}
