import { fileError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import { counted } from '../../../shared/units';
import { isObject } from '../json/document';
import { namedRows, type NamedRow } from '../table/named-columns';
import { linksOfPairs, oneWayNotes, pairsOf, refuseTooMany, type Direction } from './directions';
import type { Site } from './site';

/** K7 connectivity traces: a line of JSON, then a row for each burst of frames that a node heard. */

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

interface Trace {
  tallies: Tally[];
  /** The row with the highest delivery ratio. */
  best: { pdr: number; row: NamedRow } | null;
  /** Of the rows that delivered anything: all, those above 1, and those that claim less than one frame. */
  counts: { heard: number; aboveOne: number; belowOneFrame: number };
  selfRows: number;
}

/** A receiver that counts a frame twice can report slightly more than was sent. */
const HIGHEST_RATIO = 1.1;

function addUp(fileName: string, rows: Iterable<NamedRow>): Trace {
  const tallies = new Map<number, Tally>();
  const counts = { heard: 0, aboveOne: 0, belowOneFrame: 0 };
  let best: Trace['best'] = null;
  let selfRows = 0;
  for (const row of rows) {
    const [from, to] = [row.integer('src', 0, 65_534), row.integer('dst', 0, 65_534)];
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
function scaleOf({ best, counts }: Trace): { factor: number; notes: string[] } {
  if (best && best.pdr <= HIGHEST_RATIO / 100 && counts.belowOneFrame > 0) {
    const evidence = `the highest is ${Number(best.pdr.toPrecision(3))}, and some are less than one frame`;
    return {
      factor: 100,
      notes: [`Delivery ratios are scaled wrongly (${evidence}). All were multiplied by 100.`],
    };
  }
  if (counts.aboveOne > counts.heard / 2)
    return { factor: 0.01, notes: ['Delivery ratios are percentages.'] };
  if (best && counts.aboveOne > 0) throw best.row.error('pdr', 'a ratio from 0 to 1, like the other rows');
  return { factor: 1, notes: [] };
}

/**
 * A burst that a node missed altogether leaves no row, and receivers stamp one burst with different times. So
 * the bursts that a node sent on a channel are counted at the neighbour that heard the most.
 */
function burstCounter(tallies: readonly Tally[]): (tally: Tally) => number {
  const bursts = new Map<number, number>();
  const keyOf = ({ from, channel }: Tally): number => from * 256 + (channel ?? 255);
  for (const tally of tallies) bursts.set(keyOf(tally), Math.max(bursts.get(keyOf(tally)) ?? 0, tally.rows));
  return (tally) => bursts.get(keyOf(tally)) ?? tally.rows;
}

/** A hopping link uses every channel equally, so a channel on which it was never heard counts as zero. */
function directionsOf(tallies: readonly Tally[], channelCount: number, factor: number): Direction[] {
  const burstsSent = burstCounter(tallies);
  const groups = new Map<number, Tally[]>();
  for (const tally of tallies) {
    const key = tally.from * 65_536 + tally.to;
    groups.set(key, [...(groups.get(key) ?? []), tally]);
  }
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

function headerOf(text: string): Record<string, unknown> | null {
  try {
    const header: unknown = JSON.parse(/^\s*(\{.*\})[,;\t ]*\n/.exec(text.slice(0, 100_000))?.[1] ?? '');
    return isObject(header) ? header : null;
  } catch {
    return null;
  }
}

/** Null if the text is not a K7 trace. */
export function readK7(fileName: string, text: string): Site | null {
  const header = headerOf(text);
  // Without its JSON line, only the full set of columns tells a trace from any other table of links.
  const columns = ['src', 'dst', 'pdr', ...(header ? [] : ['datetime', 'channel', 'mean_rssi'])];
  if (!/\bpdr\b/i.test(text.slice(0, 100_000)) || /^\s*\{\s*"version"/.test(text)) return null;
  const rows = namedRows(fileName, text, columns);
  if (!rows) return null;

  const trace = addUp(fileName, rows);
  if (trace.tallies.length === 0) throw fileError(fileName, null, 'is a K7 trace with no measurements in it');
  const scale = scaleOf(trace);
  const measured = new Set(trace.tallies.flatMap(({ channel }) => channel ?? [])).size;
  const declared = Array.isArray(header?.channels) ? new Set(header.channels).size : 0;
  const pairs = pairsOf(directionsOf(trace.tallies, measured, scale.factor));
  const links = linksOfPairs(pairs, measured > 0 ? 'none' : 'same');
  const ids = [...new Set(links.flatMap(({ a, b }) => [a, b]))].sort((a, b) => a - b);

  const assumed = [...scale.notes];
  const leftOut = ['Changes over time: each link has its mean for the whole trace.', ...oneWayNotes(links)];
  const unpaired = pairs.filter(({ back }) => back.length === 0).length;
  if (measured > 0) {
    const scope = measured < declared ? ` (the header lists ${declared}, but the rest have no rows)` : '';
    assumed.push(
      `Delivery ratios are means over ${counted(measured, 'channel')}${scope}. A burst with no row counts as lost.`,
    );
  } else if (unpaired > 0) {
    assumed.push(`The same quality both ways for ${counted(unpaired, 'link')} listed in one direction only.`);
  }
  if (trace.selfRows > 0) leftOut.push(`${counted(trace.selfRows, 'row')} from a node to itself.`);
  if (typeof header?.node_count === 'number' && header.node_count > ids.length) {
    leftOut.push(
      `${counted(header.node_count - ids.length, 'node')} that the header counts but no row names.`,
    );
  }
  return {
    name: typeof header?.location === 'string' ? header.location.slice(0, LIMITS.nameLength) : undefined,
    nodes: ids.map((id) => ({ id })),
    links,
    channels: Math.min(16, measured || declared) || undefined,
    notes: { format: 'K7 trace', assumed, leftOut },
  };
}
