import { pdrFromRssi } from '../../../../shared/model/links';
import { counted, listed } from '../../../../shared/units';
import type { Row } from '../../table/rows';
import { linksOfPairs, oneWayNotes, pairsOf, type Direction, type Pair, type WayBack } from '../directions';
import type { Site } from '../site';
import type { Column } from './headings';
import { isMissing, keyOf, markRootsByName, rosterOf, type Roster } from './labels';

import { ratiosIn } from './ratios';
import type { Table } from './table';

function rssiIn(table: Table, row: Row): number | undefined {
  const column = table.columns.rssi;
  const measure = table.measure(row, column, 'small');
  if (!column || !measure) return undefined;
  if (measure.value >= -150 && measure.value <= 0 && measure.unit !== '%') return measure.value;
  throw table.cellError(row, column, 'it must be in dBm, from -150 to 0');
}

function directionsIn(table: Table, [a, b]: [Column, Column], roster: Roster): Direction[] {
  const [pdrs, pdrsBack] = [ratiosIn(table, table.columns.pdr), ratiosIn(table, table.columns.pdrBack)];
  const quality = table.columns.pdr ?? table.columns.rssi;
  const idIn = (row: Row, column: Column): number => {
    const label = table.text(row, column);
    const node = roster.nodes.get(keyOf(label));
    if (!node || isMissing(label)) throw table.cellError(row, column, 'a link needs both ends');
    return node.id;
  };
  const selfLines: string[] = [];
  let estimated = 0;
  const directions = table.rows.flatMap((row, i): Direction[] => {
    const [from, to, rssi] = [idIn(row, a), idIn(row, b), rssiIn(table, row)];
    if (from === to) {
      selfLines.push(String(row.line));
      return [];
    }
    if (pdrs[i] === undefined && rssi !== undefined) estimated++;
    const pdr = pdrs[i] ?? (rssi === undefined ? undefined : pdrFromRssi(rssi));
    if (quality && pdr === undefined) throw table.cellError(row, quality, 'give a value, or remove the row');
    const there = { from, to, pdr: pdr ?? 1, rssi };
    const pdrBack = pdrsBack[i];
    return pdrBack === undefined ? [there] : [there, { from: to, to: from, pdr: pdrBack, rssi }];
  });

  const { assumed, leftOut } = table.notes;
  if (!quality) assumed.push('Links lose nothing, as the table has no pdr or rssi column.');
  if (estimated > 0) {
    assumed.push(`Delivery ratios: estimated from signal strength in ${counted(estimated, 'row')}.`);
  }
  if (selfLines.length > 0) leftOut.push(`Links from a node to itself, on line ${listed(selfLines)}.`);
  return directions;
}

/** Where most pairs have a row each way, a missing row means that nothing was heard. */
function wayBackOf(table: Table, pairs: readonly Pair[]): WayBack {
  const single = pairs.filter(({ back }) => back.length === 0).length;
  if (single < pairs.length / 2 && !table.columns.pdrBack) return 'none';
  if (single > 0) {
    table.notes.assumed.push(
      `The same quality both ways for ${counted(single, 'link')} listed in one direction only.`,
    );
  }
  return 'same';
}

/** A table with a row for each link, or for each direction of one. */
export function readLinks(table: Table, ends: [Column, Column]): Site {
  const roster = rosterOf(table.rows.flatMap((row) => ends.map((end) => table.text(row, end))));
  table.notes.assumed.push(...roster.notes);
  const pairs = pairsOf(directionsIn(table, ends, roster));
  const repeated = pairs.filter(({ there, back }) => there.length > 1 || back.length > 1).length;
  if (repeated > 0) {
    table.notes.assumed.push(`The mean was taken for ${counted(repeated, 'link')} with repeated rows.`);
  }
  const links = linksOfPairs(pairs, wayBackOf(table, pairs));
  table.notes.leftOut.push(...oneWayNotes(links));
  const nodes = [...roster.nodes.values()].sort((p, q) => p.id - q.id);
  return { nodes, links, rootReason: markRootsByName(nodes), notes: table.notes };
}
