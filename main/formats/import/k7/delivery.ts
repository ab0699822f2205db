import { grouped } from '../../../../shared/grouped';
import type { NamedRow } from '../../table/named-columns';
import { refuseTooMany, type Direction } from '../directions';

/** From a trace's rows to the mean quality of each direction. */

/** The rows of one sender, receiver and channel, added up. */
interface Tally {
  from: number;
  to: number;
  /** Null for rows that sum up all channels. */
  channel: number | null;
  rows: number;
  sent: number;
  received: number;
  rssiSum: number;
  rssiWeight: number;
}

export interface Trace {
  tallies: Tally[];
  /** The row with the highest delivery ratio. */
  best: { pdr: number; row: NamedRow } | null;
  /** Of the rows that delivered anything: all, those above 1, and those that claim less than one frame. */
  counts: { heard: number; aboveOne: number; belowOneFrame: number };
  selfRows: number;
}

/** A receiver that counts a frame twice can report slightly more than was sent. */
const HIGHEST_RATIO = 1.1;

export function addUp(
  fileName: string,
  rows: Iterable<NamedRow>,
  ids: Map<string, number | undefined>,
): Trace {
  const tallies = new Map<number, Tally>();
  const counts = { heard: 0, aboveOne: 0, belowOneFrame: 0 };
  let best: Trace['best'] = null;
  let selfRows = 0;
  for (const row of rows) {
    const [from = 0, to = 0] = [ids.get(row.text('src')), ids.get(row.text('dst'))];
    const channel = row.optionalNumber('channel') === null ? null : row.integer('channel', 0, 254);
    const pdr = row.optionalNumber('pdr');
    if (pdr === null || pdr < 0 || pdr > 100 * HIGHEST_RATIO) throw row.error('pdr', 'a ratio from 0 to 1');
    const rssi = row.optionalNumber('mean_rssi');
    if (rssi !== null && (rssi < -150 || rssi > 30)) throw row.error('mean_rssi', 'from -150 to 30 dBm');
    const frames = row.optionalNumber('tx_count');
    if (frames !== null && (frames < 0 || frames > 1e12)) throw row.error('tx_count', 'a count of frames');
    if (from === to) {
      selfRows++;
      continue;
    }

    if (pdr > (best?.pdr ?? -1)) best = { pdr, row };
    if (pdr > 0) counts.heard++;
    if (pdr > HIGHEST_RATIO) counts.aboveOne++;
    if (pdr > 0 && pdr * (frames ?? 100) < 0.99) counts.belowOneFrame++;

    const key = (from * 65_536 + to) * 256 + (channel ?? 255);
    let tally = tallies.get(key);
    if (!tally) {
      tally = { from, to, channel, rows: 0, sent: 0, received: 0, rssiSum: 0, rssiWeight: 0 };
      // A link has two directions, each with 16 channels and a summary.
      refuseTooMany(fileName, 'links', tallies.set(key, tally).size / 34);
    }
    const sent = Math.max(frames ?? 1, 1);
    tally.rows++;
    tally.sent += sent;
    tally.received += pdr * sent;
    tally.rssiSum += (rssi ?? 0) * pdr * sent;
    tally.rssiWeight += rssi === null ? 0 : pdr * sent;
  }
  return { tallies: [...tallies.values()], best, counts, selfRows };
}

/** Some published traces were divided by 100 twice, and some hold percentages. */
export function scaleOf({ best, counts }: Trace): { factor: number; notes: string[] } {
  if (best && best.pdr <= HIGHEST_RATIO / 100 && counts.belowOneFrame > 0) {
    const evidence = `the highest is ${Number(best.pdr.toPrecision(3))}, and some are less than one frame`;
    return {
      factor: 100,
      notes: [`Delivery ratios are scaled wrongly (${evidence}). All were multiplied by 100.`],
    };
  }
  if (counts.aboveOne > counts.heard / 2) {
    return { factor: 0.01, notes: ['Delivery ratios are percentages.'] };
  }
  if (best && counts.aboveOne > 0) throw best.row.error('pdr', 'a ratio from 0 to 1, like the other rows');
  return { factor: 1, notes: [] };
}

/**
 * A burst that a node missed altogether leaves no row, and receivers stamp one burst with different times. So
 * the bursts that a node sent on a channel are counted at the neighbour that heard the most.
 */
function burstCounter(tallies: readonly Tally[]): (tally: Tally) => number {
  const bursts = new Map<number, number>();
  const senderOf = ({ from, channel }: Tally): number => from * 256 + (channel ?? 255);
  for (const tally of tallies) {
    bursts.set(senderOf(tally), Math.max(bursts.get(senderOf(tally)) ?? 0, tally.rows));
  }
  return (tally) => bursts.get(senderOf(tally)) ?? tally.rows;
}

/** A hopping link uses every channel equally, so a channel on which it was never heard counts as zero. */
export function directionsOf(tallies: readonly Tally[], channelCount: number, factor: number): Direction[] {
  const burstsSent = burstCounter(tallies);
  const groups = grouped(tallies, ({ from, to }) => from * 65_536 + to);
  return [...groups].map(([key, group]) => {
    const byChannel = group.filter(({ channel }) => channel !== null);
    const sum = (term: (tally: Tally) => number): number =>
      (byChannel.length > 0 ? byChannel : group).reduce((total, tally) => total + term(tally), 0);
    const pdr = sum((tally) => {
      const whenHeard = Math.min(1, (factor * tally.received) / tally.sent);
      return tally.channel === null ? whenHeard : (whenHeard * tally.rows) / burstsSent(tally) / channelCount;
    });
    const rssiWeight = sum((tally) => tally.rssiWeight);
    const rssi = rssiWeight > 0 ? sum((tally) => tally.rssiSum) / rssiWeight : undefined;
    return { from: Math.floor(key / 65_536), to: key % 65_536, pdr, rssi };
  });
}
