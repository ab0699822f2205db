import { fileError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import { counted } from '../../../../shared/units';
import { isObject, looksLikeJson } from '../../json/document';
import { namedRows, type NamedRow } from '../../table/named-columns';
import { linksOfPairs, oneWayNotes, pairsOf, refuseTooMany } from '../directions';
import type { Site } from '../site';
import { isAddress, keyOf, numberIn, rosterOf } from '../tables/labels';
import { addUp, directionsOf, scaleOf } from './delivery';

/** K7 connectivity traces: a line of JSON, then a row for each burst of frames that a node heard. */

/** Most traces number their nodes, but some give addresses. */
function labelsIn(fileName: string, rows: Iterable<NamedRow>): string[] {
  const labels = new Set<string>();
  for (const row of rows) {
    for (const column of ['src', 'dst']) {
      const label = row.text(column);
      if (labels.has(label)) continue;
      if (numberIn(label) === null && !isAddress(label)) throw row.error(column, 'a node id or an address');
      refuseTooMany(fileName, 'nodes', labels.add(label).size);
    }
  }
  return [...labels];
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
  if (header ? 'version' in header && 'nodes' in header : looksLikeJson(text)) return null;
  const rows = namedRows(fileName, text, columns);
  if (!rows && header && 'node_count' in header) {
    throw fileError(fileName, null, 'begins like a K7 trace, but has no src, dst and pdr columns');
  }
  if (!rows) return null;

  const labels = labelsIn(fileName, rows);
  const roster = rosterOf(labels);
  const trace = addUp(
    fileName,
    rows,
    new Map(labels.map((label) => [label, roster.nodes.get(keyOf(label))?.id])),
  );
  if (trace.tallies.length === 0) throw fileError(fileName, null, 'is a K7 trace with no measurements in it');
  const scale = scaleOf(trace);
  const measured = new Set(trace.tallies.flatMap(({ channel }) => channel ?? [])).size;
  const declared = Array.isArray(header?.channels) ? new Set(header.channels).size : 0;
  const pairs = pairsOf(directionsOf(trace.tallies, measured, scale.factor));
  const links = linksOfPairs(pairs, measured > 0 ? 'none' : 'same');
  const nodes = [...roster.nodes.values()].sort((p, q) => p.id - q.id);

  const assumed = [...scale.notes, ...roster.notes];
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
  if (typeof header?.node_count === 'number' && header.node_count > nodes.length) {
    leftOut.push(
      `${counted(header.node_count - nodes.length, 'node')} that the header counts but no row names.`,
    );
  }
  return {
    name: typeof header?.location === 'string' ? header.location.slice(0, LIMITS.nameLength) : undefined,
    nodes,
    links,
    channels: Math.min(16, measured || declared) || undefined,
    notes: { format: 'K7 trace', assumed, leftOut },
  };
}
