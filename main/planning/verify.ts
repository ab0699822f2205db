import { grouped } from '../../shared/grouped';
import { flowsOf, rootsOf, tschOf, type Flow } from '../../shared/model/defaults';
import type { Finding } from '../../shared/model/finding';
import { linksByPair, linksOf, pdrFrom, type Link } from '../../shared/model/links';
import type { Cell, Schedule } from '../../shared/model/plan';
import { pairKey, type Project } from '../../shared/model/project';
import { isPrime } from '../../shared/primes';
import { formatMs } from '../../shared/units';
import { carrierOf } from './carrier';

/**
 * Judges any schedule against its project. It shares no routing or timing code with the planners, so that a
 * mistake in them is not repeated here.
 */

/** A badly broken schedule breaks a rule many times over; the first few show the trouble. */
const MOST_PER_RULE = 50;

const ADVICE = {
  'slotframe-length': 'Choose a prime length that the stack allows.',
  'cell-range': 'Move the cell to a dedicated slot and a channel offset in use.',
  'unknown-flow': 'Remove the cells, or add the flow to the project.',
  'no-link': 'Route the flow over links that exist.',
  'node-conflict': 'Move one of the cells to another slot.',
  interference: 'Move one of the cells to another channel or slot.',
  'broken-route': 'List the cells of each repetition in sending order, from source to destination.',
  latency: 'Move the cells closer together, or lengthen the deadline.',
  gap: 'Space the repetitions more evenly, or add one.',
} as const;

function describe({ slot, channel, from, to, flow }: Cell): string {
  return `${flow}, ${from} to ${to}, in slot ${slot} on channel offset ${channel}`;
}

class Verifier {
  readonly findings: Finding[] = [];
  private readonly counts = new Map<string, number>();
  private readonly links: Map<number, Link>;
  private readonly roots: Set<number>;

  constructor(
    private readonly project: Project,
    private readonly schedule: Schedule,
  ) {
    this.links = linksByPair(linksOf(project));
    this.roots = new Set(rootsOf(project));
  }

  private report(
    rule: keyof typeof ADVICE,
    message: string,
    cells: readonly Cell[],
    evidence?: string,
  ): void {
    const count = this.counts.get(rule) ?? 0;
    if (count >= MOST_PER_RULE) return;
    this.counts.set(rule, count + 1);
    this.findings.push({
      rule,
      severity: 'error',
      message,
      evidence: evidence ?? `${cells.map(describe).join('; ')}.`,
      advice: ADVICE[rule],
      nodes: [...new Set(cells.flatMap(({ from, to }) => [from, to]))],
      flows: [...new Set(cells.map(({ flow }) => flow))],
    });
  }

  checkLength(): void {
    const { slotframe } = this.schedule;
    const { maxSlotframe } = carrierOf(this.project);
    if (isPrime(slotframe) && slotframe <= maxSlotframe) return;
    const fault = isPrime(slotframe)
      ? `is longer than ${maxSlotframe} slots`
      : 'has a length that is not prime';
    this.report('slotframe-length', `The slotframe ${fault}.`, [], `It has ${slotframe} slots.`);
  }

  checkCell(cell: Cell): void {
    const { sharedSlots, channels } = tschOf(this.project);
    if (cell.slot < 0 || cell.slot >= this.schedule.slotframe) {
      this.report('cell-range', 'A cell lies outside the slotframe.', [cell]);
    } else if (cell.slot < sharedSlots) this.report('cell-range', 'A cell lies in a shared slot.', [cell]);
    if (cell.channel < 0 || cell.channel >= channels) {
      this.report('cell-range', `A cell's channel offset is not between 0 and ${channels - 1}.`, [cell]);
    }
    const link = this.links.get(pairKey(cell.from, cell.to));
    if (pdrFrom(link, cell.from) === 0) {
      this.report('no-link', `Node ${cell.from} cannot reach node ${cell.to}.`, [cell]);
    }
  }

  checkSlot(cells: readonly Cell[]): void {
    const busy = new Map<number, Cell>();
    const sound: Cell[] = [];
    for (const cell of cells) {
      const node = [cell.from, cell.to].find((end) => busy.has(end));
      const rival = node === undefined ? undefined : busy.get(node);
      if (rival) {
        this.report('node-conflict', `Node ${String(node)} is in two cells of one slot.`, [rival, cell]);
      } else sound.push(cell);
      busy.set(cell.from, cell).set(cell.to, cell);
    }
    for (const sharing of grouped(sound, (cell) => cell.channel).values()) {
      sharing.forEach((cell, i) => {
        const hears = ({ from, to }: Cell): boolean =>
          [cell.from, cell.to].some(
            (end) => this.links.has(pairKey(end, from)) || this.links.has(pairKey(end, to)),
          );
        const rival = sharing.slice(0, i).find(hears);
        if (rival) {
          this.report('interference', 'Two cells within earshot share a slot and a channel.', [rival, cell]);
        }
      });
    }
  }

  /** The nodes that a repetition visits; null if its cells do not form one chain without a loop. */
  private pathOf(cells: readonly Cell[]): number[] | null {
    const path = cells.slice(0, 1).map((cell) => cell.from);
    for (const { from, to } of cells) {
      if (from === path.at(-2) && to === path.at(-1)) continue;
      if (from !== path.at(-1) || path.includes(to)) return null;
      path.push(to);
    }
    return path;
  }

  checkFlow(
    flow: Flow,
    cells: readonly Cell[],
    claim: NonNullable<Schedule['flows']>[number] | undefined,
  ): void {
    if (claim && claim.admitted !== cells.length > 0) {
      const fault = claim.admitted ? 'is admitted but has no cells' : 'is refused but has cells';
      this.report(
        'broken-route',
        `Flow ${flow.id} ${fault}.`,
        cells.slice(0, 1),
        `It has ${cells.length} cells.`,
      );
    }
    if (cells.length === 0) return;
    const { slotframe } = this.schedule;
    const { slotMs } = tschOf(this.project);
    const ahead = (from: number, to: number): number =>
      (((to - from) % slotframe) + slotframe) % slotframe || slotframe;
    const exceeds = (slots: number, limitMs: number): boolean => slots * slotMs > limitMs + 1e-6;
    const isEnd = (id: number | undefined, wanted: number | null): boolean =>
      id !== undefined && (wanted === null ? this.roots.has(id) : id === wanted);

    let expected = claim?.admitted ? claim.path.join() : undefined;
    const arrivals: Cell[] = [];
    for (const [number, chain] of grouped(cells, (cell) => cell.repetition)) {
      const subject = `Repetition ${number} of flow ${flow.id}`;
      const path = this.pathOf(chain);
      expected ??= path?.join();
      if (!path || path.join() !== expected || !isEnd(path[0], flow.from) || !isEnd(path.at(-1), flow.to)) {
        this.report('broken-route', `${subject} does not follow its route.`, chain.slice(0, 30));
      }
      const slots = chain.reduce(
        (sum, { slot }, i) => sum + (i === 0 ? 1 : ahead(chain[i - 1]?.slot ?? 0, slot)),
        0,
      );
      if (exceeds(slots, flow.deadlineMs)) {
        const evidence = `It takes ${formatMs(slots * slotMs)}; the deadline is ${formatMs(flow.deadlineMs)}.`;
        this.report('latency', `${subject} takes longer than the deadline.`, chain, evidence);
      }
      arrivals.push(...chain.slice(-1));
    }

    arrivals.sort((a, b) => a.slot - b.slot);
    arrivals.forEach((cell, i) => {
      const next = arrivals[(i + 1) % arrivals.length] ?? cell;
      const slots = ahead(cell.slot, next.slot);
      if (!exceeds(slots, flow.deadlineMs)) return;
      const evidence = `${formatMs(slots * slotMs)} pass from slot ${cell.slot} to slot ${next.slot}; the deadline is ${formatMs(flow.deadlineMs)}.`;
      this.report(
        'gap',
        `Flow ${flow.id} waits longer than its deadline between deliveries.`,
        [cell, next],
        evidence,
      );
    });
    if (flow.periodMs < flow.deadlineMs && exceeds(slotframe, arrivals.length * flow.periodMs)) {
      const evidence = `It has ${arrivals.length} in ${formatMs(slotframe * slotMs)}; the period is ${formatMs(flow.periodMs)}.`;
      this.report(
        'gap',
        `Flow ${flow.id} has too few repetitions for its period.`,
        arrivals.slice(0, 1),
        evidence,
      );
    }
  }

  checkAll(): void {
    const { cells, flows: claims } = this.schedule;
    this.checkLength();
    for (const cell of cells) this.checkCell(cell);
    for (const slot of grouped(cells, (cell) => cell.slot).values()) this.checkSlot(slot);

    const byFlow = grouped(cells, (cell) => cell.flow);
    const claimOf = new Map(claims?.map((claim) => [claim.id, claim]));
    for (const flow of flowsOf(this.project)) {
      this.checkFlow(flow, byFlow.get(flow.id) ?? [], claimOf.get(flow.id));
      byFlow.delete(flow.id);
    }
    for (const [id, strays] of byFlow) {
      this.report('unknown-flow', `The project has no flow ${id}.`, strays.slice(0, 1));
    }
  }
}

/** The rules that the schedule breaks; none if it is valid. */
export function verifySchedule(project: Project, schedule: Schedule): Finding[] {
  const verifier = new Verifier(project, schedule);
  verifier.checkAll();
  return verifier.findings;
}
