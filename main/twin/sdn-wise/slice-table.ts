import { isDeepStrictEqual } from 'node:util';
import type { NodeId } from '../../../shared/model/fields';
import { PERMANENT_TTL, type FlowEntry } from '../../wire/sdn-wise/flow-entry';
import type { HeaderLayout } from '../../wire/sdn-wise/header';
import { flowIndexOfLabel, priorityOfLabel } from '../../wire/sdn-wise/label';
import type { OpenPathTsch } from '../../wire/sdn-wise/open-path';
import { joinSlice, layoutOf, sliceWindows, type Slice } from '../../wire/sdn-wise/slice';
import type { TschMac } from '../tsch/mac';
import type { DedicatedCell } from '../tsch/slotframe';
import type { FlowTable } from './flow-table';
import { SliceQueue } from './slice-queue';

/** A slice as one node holds it. */
export interface HeldSlice extends Slice {
  cells: Map<number, DedicatedCell>;
  /** Null at the destination. */
  exit: { entry: FlowEntry; queue: SliceQueue } | null;
  /** Its packets are leaving on another slice. */
  borrowing: boolean;
}

/** The slices that pass through a node: each is a rule in its flow table, cells in its schedule, and a queue. */
export class SliceTable {
  private readonly parts = new Map<number, (OpenPathTsch | undefined)[]>();
  private readonly byLabel = new Map<number, HeldSlice>();
  private readonly byEntry = new Map<FlowEntry, HeldSlice>();

  constructor(
    private readonly address: NodeId,
    private readonly layout: HeaderLayout,
    private readonly queueLimit: number,
    private readonly table: FlowTable,
    private readonly mac: TschMac,
  ) {}

  get queued(): number {
    return [...this.byLabel.values()].reduce((sum, { exit }) => sum + (exit?.queue.length ?? 0), 0);
  }

  ofEntry(entry: FlowEntry): HeldSlice | undefined {
    return this.byEntry.get(entry);
  }

  /** The slice on which this node sends a flow of its own. */
  startingHere(flowIndex: number): HeldSlice | undefined {
    for (const slice of this.byLabel.values()) {
      if (flowIndexOfLabel(slice.label) === flowIndex && slice.path[0] === this.address) return slice;
    }
    return undefined;
  }

  /** A slice comes into force with its last part. A part that is sent again leaves its queue alone. */
  addPart(label: number, body: OpenPathTsch): void {
    const { part, parts: count } = layoutOf(body);
    const fits = (other: OpenPathTsch | undefined): boolean =>
      !other || other.path.join() === body.path.join();
    const earlier = this.parts.get(label);
    const parts =
      earlier?.length === count && earlier.every(fits)
        ? earlier
        : new Array<undefined>(count).fill(undefined);
    if (part >= count) return;
    const held = this.byLabel.get(label);
    if (held && isDeepStrictEqual(parts[part], body)) {
      if (held.exit) this.table.install(held.exit.entry, 'first');
      return;
    }
    const updated = [...parts.slice(0, part), body, ...parts.slice(part + 1)];
    const [first, ...rest] = updated.filter((each) => each !== undefined);
    if (first && rest.length === count - 1) this.activate({ label, ...joinSlice([first, ...rest]) });
    this.parts.set(label, updated);
  }

  remove(label: number): void {
    const slice = this.byLabel.get(label);
    this.parts.delete(label);
    if (!slice) return;
    this.byLabel.delete(label);
    this.mac.clearSlots(slice.cells.keys());
    if (!slice.exit) return;
    this.byEntry.delete(slice.exit.entry);
    this.table.remove(slice.exit.entry);
    slice.exit.queue.clear();
  }

  clear(): void {
    for (const { exit } of this.byLabel.values()) exit?.queue.clear();
  }

  /** A slice of lower priority to the same destination by another neighbour, sharing as few relays as can be. */
  lenderFor(stuck: HeldSlice, isLost: (neighbour: NodeId) => boolean): HeldSlice | undefined {
    const ahead = (slice: Slice): NodeId[] => slice.path.slice(slice.path.indexOf(this.address) + 1);
    const stuckWay = ahead(stuck);
    const shared = (slice: Slice): number => ahead(slice).filter((node) => stuckWay.includes(node)).length;
    return [...this.byLabel.values()]
      .filter(
        ({ label, path }) =>
          priorityOfLabel(label) > priorityOfLabel(stuck.label) && path.at(-1) === stuck.path.at(-1),
      )
      .filter(({ exit }) => exit && exit.queue.peer !== stuck.exit?.queue.peer && !isLost(exit.queue.peer))
      .sort((a, b) => shared(a) - shared(b) || b.repetitions.length - a.repetitions.length)[0];
  }

  private activate(slice: Slice): void {
    const { label, path, repetitions } = slice;
    const position = path.indexOf(this.address);
    this.remove(label);
    // A source has one route for a flow. Relays keep the old one for packets still on it, until told otherwise.
    const replaced = position === 0 ? this.startingHere(flowIndexOfLabel(label)) : undefined;
    if (replaced) this.remove(replaced.label);

    const cellsOfHop = (hop: number): { slot: number; channel: number }[] =>
      repetitions.flatMap((hops) => hops[hop] ?? []);
    const held: HeldSlice = { ...slice, cells: new Map(), exit: null, borrowing: false };
    for (const { slot, channel } of cellsOfHop(position - 1)) {
      held.cells.set(slot, { channelOffset: channel, lane: null });
    }
    const nextHop = path[position + 1];
    if (nextHop !== undefined) {
      const sending = cellsOfHop(position);
      const queue = new SliceQueue(
        nextHop,
        sending.map(({ slot }) => slot),
        this.queueLimit,
      );
      for (const { slot, channel } of sending) held.cells.set(slot, { channelOffset: channel, lane: queue });
      const windows = sliceWindows(label, this.layout);
      const entry: FlowEntry = {
        windows,
        actions: [{ type: 'forward', nextHop }],
        ttl: PERMANENT_TTL,
        counter: 0,
      };
      held.exit = { entry, queue };
      this.byEntry.set(entry, held);
    }
    // A slice that lost only some of its cells would fail unnoticed. Without any, it is asked for again if wanted.
    for (const other of [...this.byLabel.values()]) {
      if ([...held.cells.keys()].some((slot) => other.cells.has(slot))) this.remove(other.label);
    }
    this.byLabel.set(label, held);
    this.mac.addCells(held.cells);
    if (held.exit) this.table.install(held.exit.entry, 'first');
  }
}
