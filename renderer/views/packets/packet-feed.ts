import { computed, ref, shallowRef } from 'vue';
import { MOST_PACKET_ROWS } from '../../../shared/api';
import type { PacketDetail, PacketPage, PacketRow } from '../../../shared/model/packets';

/** The calls of the API, bound to one source. */
export interface PacketCalls {
  page: (filter: string, start: number | null, count: number) => Promise<PacketPage>;
  place: (filter: string, number: number) => Promise<number>;
  detail: (number: number) => Promise<PacketDetail | null>;
}

/** Rows fetched beyond each edge. The next page is asked for when half of them are used up. */
const SPARE_ROWS = 60;
/** Old frames may be dropped again while we work out how far the last drop moved the rows. */
const MOST_REALIGNMENTS = 3;

interface Seek {
  filter: string;
  /** Null for the top, or for the newest rows while following. */
  frame: number | null;
  settle: (outcome: SeekOutcome) => void;
}

export type SeekOutcome = { status: 'shown' | 'overtaken' } | { status: 'failed'; error: unknown };

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/**
 * The rows around the viewport, and the selected frame. The user's acts only record what is wanted. One loop, with
 * one call under way at a time, then catches up, and what shows is replaced only when its successor is complete.
 */
export class PacketFeed {
  readonly page = shallowRef<PacketPage | null>(null);
  /** The filter that `page` answers. */
  readonly filter = ref('');
  readonly following = ref(false);
  readonly selected = ref<number | null>(null);
  readonly detail = shallowRef<PacketDetail | null>(null);
  /** Heights and positions are in rows, with fractions. */
  private readonly height = ref(30);
  private readonly wantedTop = ref(0);

  readonly matching = computed(() => this.page.value?.matching ?? 0);
  readonly lastTop = computed(() => Math.max(0, this.matching.value - this.height.value));
  /** Where the scrollbar stands. */
  readonly top = computed(() =>
    this.following.value ? this.lastTop.value : clamp(this.wantedTop.value, 0, this.lastTop.value),
  );
  /** As near to `top` as the rows at hand allow, so that the list is never blank. */
  readonly shownTop = computed(() => {
    const { start = 0, rows = [] } = this.page.value ?? {};
    return clamp(this.top.value, start, start + rows.length - this.height.value);
  });

  private seeking: Seek | null = null;
  private lastSought = 1;
  /** Rows to move the selection by, and then the row to select once it is at hand. */
  private steps = 0;
  private wantedRow: number | null = null;
  private outdated = false;
  private detailOutdated = false;
  private active = false;
  private busy = false;
  private resets = 0;

  constructor(private readonly calls: PacketCalls) {}

  /** The frame to keep in view when the filter changes: the selected one, or else the one in the middle. */
  get anchor(): number {
    const middle = this.rowAt(
      Math.floor(this.shownTop.value + Math.min(this.height.value, this.matching.value) / 2),
    );
    return this.selected.value ?? middle?.number ?? this.lastSought;
  }

  /** Nothing is fetched while the view is hidden or has no source. */
  setActive(active: boolean): void {
    this.active = active;
    this.refresh();
  }

  /** Another capture or run has taken this one's place. */
  reset(following: boolean): void {
    this.resets++;
    this.seeking?.settle({ status: 'overtaken' });
    this.page.value = this.detail.value = this.selected.value = this.seeking = this.wantedRow = null;
    this.wantedTop.value = this.steps = 0;
    this.lastSought = 1;
    this.filter.value = '';
    this.following.value = following;
    this.refresh();
  }

  /** The source may have new frames, or have decoded the old ones again. */
  refresh(): void {
    this.outdated = this.detailOutdated = true;
    void this.catchUp();
  }

  /** Selects the frame, or the nearest that matches. A bad filter leaves everything as it was. */
  seek(filter: string, frame: number | null): Promise<SeekOutcome> {
    this.seeking?.settle({ status: 'overtaken' });
    return new Promise((settle) => {
      this.seeking = { filter, frame, settle };
      void this.catchUp();
    });
  }

  resize(heightRows: number): void {
    this.height.value = clamp(heightRows, 1, MOST_PACKET_ROWS - 2 * SPARE_ROWS - 1);
    void this.catchUp();
  }

  scrollTo(top: number): void {
    // A list with nowhere to scroll has not been scrolled.
    if (this.lastTop.value === 0) return;
    this.wantedRow = null;
    this.moveTo(top, top >= this.lastTop.value);
  }

  follow(following: boolean): void {
    this.moveTo(this.top.value, following);
  }

  /** Holds the list still, or the row would be carried away from under the pointer. */
  pick(number: number): void {
    this.select(number);
    this.follow(false);
  }

  /** Moves the selection. An infinite step goes to an end. */
  step(rows: number): void {
    if (this.matching.value === 0) return;
    const from = this.wantedRow ?? this.rowOf(this.selected.value);
    if (!Number.isFinite(rows)) this.goToRow(rows);
    else if (from !== null) this.goToRow(from + rows);
    else if (this.selected.value !== null && !this.following.value) this.steps += rows;
    else {
      this.goToRow(rows > 0 ? Math.ceil(this.top.value) : Math.floor(this.top.value + this.height.value) - 1);
    }
    void this.catchUp();
  }

  private rowAt(place: number): PacketRow | undefined {
    return this.page.value?.rows[place - this.page.value.start];
  }

  private rowOf(number: number | null): number | null {
    const { start = 0, rows = [] } = this.page.value ?? {};
    const index = rows.findIndex((row) => row.number === number);
    return index < 0 ? null : start + index;
  }

  private select(number: number | null): void {
    this.selected.value = number;
    this.wantedRow = null;
    this.steps = 0;
    this.detailOutdated = true;
  }

  private moveTo(top: number, following: boolean): void {
    this.wantedTop.value = clamp(top, 0, this.lastTop.value);
    this.following.value = following;
    void this.catchUp();
  }

  private goToRow(wanted: number): void {
    const row = clamp(wanted, 0, this.matching.value - 1);
    this.wantedRow = row;
    this.steps = 0;
    this.moveTo(clamp(this.top.value, row + 1 - this.height.value, row), wanted >= this.matching.value);
    this.selectWantedRow();
  }

  private selectWantedRow(): void {
    if (this.wantedRow === null) return;
    const row = this.rowAt(this.following.value ? this.matching.value - 1 : this.wantedRow);
    if (row) this.select(row.number);
  }

  private lacksRows(): boolean {
    const { page, top, height } = this;
    if (!page.value) return true;
    const { start, rows, matching } = page.value;
    const lacksEarlier = start > Math.max(0, top.value - SPARE_ROWS / 2);
    return (
      lacksEarlier || start + rows.length < Math.min(matching, top.value + height.value + SPARE_ROWS / 2)
    );
  }

  private nextTask(): (() => Promise<void>) | null {
    const { seeking } = this;
    if (!this.active) return null;
    if (seeking) return () => this.runSeek(seeking);
    if (this.steps !== 0) return () => this.stepFromAfar();
    if (this.lacksRows()) return () => this.fetchPage();
    if (!this.outdated && !this.detailOutdated) return null;
    // Both in one task, so that a stream of updates cannot starve either.
    return async () => {
      if (this.detailOutdated) await this.fetchDetail();
      if (this.outdated) await this.fetchPage();
    };
  }

  private async catchUp(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    for (let task = this.nextTask(); task; task = this.nextTask()) {
      const { resets } = this;
      try {
        await task();
      } catch {
        // The source or the connection has just ended, and the window tells of both. The next update tries again.
        if (resets === this.resets && !this.seeking) break;
      }
    }
    this.busy = false;
  }

  /** The rows around a position; the newest for null. */
  private rowsAround(filter: string, top: number | null): Promise<PacketPage> {
    const start = top === null ? null : Math.max(0, Math.floor(top) - SPARE_ROWS);
    return this.calls.page(filter, start, Math.ceil(this.height.value) + 1 + 2 * SPARE_ROWS);
  }

  private async runSeek(seek: Seek): Promise<void> {
    const { filter, frame } = seek;
    const following = this.following.value && frame === null;
    let outcome: SeekOutcome = { status: 'shown' };
    try {
      const row = frame === null ? 0 : await this.calls.place(filter, frame);
      const top = Math.max(0, row - Math.floor(this.height.value / 2));
      const page = await this.rowsAround(filter, following ? null : top);
      if (this.seeking !== seek) return;
      [this.filter.value, this.page.value, this.wantedTop.value] = [filter, page, top];
      this.following.value = following;
      this.lastSought = frame ?? 1;
      const found = page.rows.find(({ number }) => number >= (frame ?? 0)) ?? page.rows.at(-1);
      this.select(following ? null : (found?.number ?? null));
    } catch (error) {
      outcome = { status: 'failed', error };
    }
    if (this.seeking === seek) this.seeking = null;
    seek.settle(outcome);
  }

  /** The selected frame was scrolled out of reach, so its row has to be asked for. */
  private async stepFromAfar(): Promise<void> {
    const row = await this.calls.place(this.filter.value, this.selected.value ?? 1);
    if (this.steps !== 0) this.goToRow(row + this.steps);
  }

  private async fetchPage(): Promise<void> {
    const [{ resets }, filter, before] = [this, this.filter.value, this.page.value];
    this.outdated = false;
    let page = await this.rowsAround(filter, this.following.value ? null : this.top.value);

    // Dropping old frames moves every row up. Move with them, so that the user keeps the same frames in view.
    const anchor = before?.rows.at(-1);
    let [dropped, shift] = [before?.dropped, 0];
    for (let tries = 0; before && anchor && tries < MOST_REALIGNMENTS; tries++) {
      if (page.dropped === dropped || this.following.value) break;
      dropped = page.dropped;
      shift = before.start + before.rows.length - 1 - (await this.calls.place(filter, anchor.number));
      page = await this.rowsAround(filter, this.top.value - shift);
    }
    if (resets !== this.resets) return;
    this.page.value = page;
    this.wantedTop.value = Math.max(0, this.wantedTop.value - shift);
    if (this.wantedRow !== null) this.wantedRow = Math.max(0, this.wantedRow - shift);
    else if (!before?.matching && page.matching > 0 && !this.following.value) this.wantedRow = 0;
    this.selectWantedRow();
  }

  private async fetchDetail(): Promise<void> {
    const [{ resets }, number] = [this, this.selected.value];
    this.detailOutdated = false;
    const detail = number === null ? null : await this.calls.detail(number);
    if (resets !== this.resets) return;
    // A frame that is dropped while it is being read stays on show, and an unchanged one keeps the user's place in it.
    const shown = this.detail.value;
    const keeps =
      shown?.row.number === number && (!detail || JSON.stringify(detail) === JSON.stringify(shown));
    if (!keeps) this.detail.value = detail;
  }
}
