import { primesBetween } from '../../../shared/primes';
import { MAX_SLOTFRAME } from '../../wire/sdn-wise/open-path';
import { intervalOf, type Demand, type Problem } from '../problem';
import { slotsPerVertex, type Route } from '../routing/route';
import { repetitionsNeeded } from './backwards';

/** Flows admitted at priority 1, 2 and 3. One flow outweighs any number of lower ones. */
export type Tally = [number, number, number];

export function tallyOf(demands: Iterable<Demand>): Tally {
  const tally: Tally = [0, 0, 0];
  for (const { flow } of demands) tally[(flow.priority - 1) as 0 | 1 | 2]++;
  return tally;
}

export function compareTallies(a: Tally, b: Tally): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}

export interface SlotframeChoice {
  length: number;
  /** The flows for which every node has enough slots, by counting alone. */
  likely: Demand[];
  tally: Tally;
  cost: number;
}

/**
 * Shared slots come round less often in a long slotframe, which slows every repair. So the longest must save
 * this share of radio time, and more where a priority-1 flow may be waiting for the repair.
 */
const LONGEST_FRAME_PREMIUM = { usual: 0.15, urgent: 1 };
/** Keeping 1 % nearer to the periods that the user asked for is worth this many per cent of radio time. */
const OVERSAMPLING_PREMIUM = 3;

/** A slotframe longer than this saves only on rounding, so it is a last resort for flows that do not fit. */
function usualLimit({ demands }: Problem): number {
  return Math.max(MAX_SLOTFRAME, ...demands.map(intervalOf));
}

const LAST_RESORT = { times: 4, premium: 100 };

function lengthsToConsider(problem: Problem): number[] {
  const { tsch, carrier } = problem;
  if (tsch.slotframe !== null) return [tsch.slotframe];
  return primesBetween(
    tsch.sharedSlots + 1,
    Math.min(carrier.maxSlotframe, LAST_RESORT.times * usualLimit(problem)),
  );
}

/** The section 3.3 rule of the slicing paper: the longest deadline is met once per slotframe. */
export function publishedSlotframe(problem: Problem): number {
  const lengths = lengthsToConsider(problem);
  const longest = problem.demands.length > 0 ? Math.max(...problem.demands.map(intervalOf)) : Infinity;
  return lengths.findLast((length) => length <= longest) ?? Math.min(...lengths);
}

/**
 * How many more packets than one a deadline a flow with no period sends, as a share. To keep its deadline a source has to
 * take the last repetition before it, which comes early unless the repetitions divide the deadline.
 */
function oversampling({ flow, deadlineSlots }: Demand, spacingSlots: number): number {
  const kept = Math.max(1, Math.floor(deadlineSlots / spacingSlots)) * spacingSlots;
  return flow.hasOwnPeriod ? 0 : Math.max(0, deadlineSlots / kept - 1);
}

/** Every prime length, the best first: by the flows that could fit, then by radio time and needless packets. */
export function rankSlotframes(problem: Problem, routes: ReadonlyMap<Demand, Route>): SlotframeChoice[] {
  const { topology, tsch, carrier } = problem;
  const needs = [...routes].map(([demand, route]) => ({ demand, route, slots: [...slotsPerVertex(route)] }));
  const lengthPremium =
    LONGEST_FRAME_PREMIUM[needs.some(({ demand }) => demand.flow.priority === 1) ? 'urgent' : 'usual'];
  const usual = Math.min(carrier.maxSlotframe, usualLimit(problem));
  const choices = lengthsToConsider(problem).map((length) => {
    const free = new Int32Array(topology.vertices.length).fill(length - tsch.sharedSlots);
    const likely: Demand[] = [];
    let radioSlots = topology.vertices.length * tsch.sharedSlots;
    let surplus = 0;
    for (const { demand, route, slots } of needs) {
      const repetitions = repetitionsNeeded(demand, route, length, tsch.sharedSlots);
      if (slots.some(([{ index }, count]) => count * repetitions > (free[index] ?? 0))) continue;
      for (const [{ index }, count] of slots) free[index] = (free[index] ?? 0) - count * repetitions;
      likely.push(demand);
      radioSlots += 2 * route.cells * repetitions;
      surplus += oversampling(demand, length / repetitions) / needs.length;
    }
    const premium =
      1 +
      OVERSAMPLING_PREMIUM * surplus +
      (length > usual ? LAST_RESORT.premium : (lengthPremium * length) / usual);
    return { length, likely, tally: tallyOf(likely), cost: (premium * radioSlots) / length };
  });
  return choices.sort((a, b) => compareTallies(b.tally, a.tally) || a.cost - b.cost);
}
