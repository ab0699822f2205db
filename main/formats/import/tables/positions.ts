import type { ProjectNode } from '../../../../shared/model/project';
import { listed } from '../../../../shared/units';
import type { Row } from '../../table/rows';
import { quoted } from '../../text';
import type { Site } from '../site';
import { geographicPlaces, planePlaces } from './coordinates';
import type { Column } from './headings';
import { isMissing, keyOf, markRootsByName, namesRoot, rosterOf, shortName } from './labels';
import { isBlank, quantityOf } from './quantity';
import { ratiosIn } from './ratios';
import type { Table } from './table';

interface Entry {
  row: Row;
  node: ProjectNode;
}

const MAINS = /^(mains|line|ac|wired|powered|netz|secteur)( power(ed)?)?$/i;
const YES = /^(1|x|y|yes|true|ja|wahr|oui|vrai|s[ií]|root|sink)$/i;
const PLAIN_ROLE = /^(|mote|node|sensor|router|relay|repeater|leaf|client|(end |field )?device)$/i;

function entriesOf(table: Table): Entry[] {
  const { id, name, address } = table.columns;
  // An address tells nodes apart more surely than a name does.
  const column =
    id ?? [address, name].find((it) => it && table.rows.every((row) => table.text(row, it) !== ''));
  if (!column) {
    table.notes.assumed.push('Ids: the nodes are numbered in the order of the file.');
    return table.rows.map((row, i) => ({ row, node: { id: i + 1 } }));
  }
  const roster = rosterOf(table.rows.map((row) => table.text(row, column)));
  table.notes.assumed.push(...roster.notes);
  const lines = new Map<ProjectNode, number>();
  return table.rows.map((row) => {
    const label = table.text(row, column);
    const node = roster.nodes.get(keyOf(label));
    if (!node || isMissing(label)) throw table.cellError(row, column, 'every node needs one');
    const earlier = lines.get(node);
    if (earlier !== undefined) {
      const advice = table.columns.time ? 'Movement over time cannot be imported' : 'Give each node one row';
      throw table.cellError(row, column, `line ${earlier} has the same. ${advice}`);
    }
    lines.set(node, row.line);
    return { row, node };
  });
}

function readNames(table: Table, entries: readonly Entry[]): void {
  for (const { row, node } of entries) {
    for (const field of ['name', 'address'] as const) {
      const text = shortName(table.text(row, table.columns[field]));
      if (text === '') continue;
      // A tag in the id column and a description beside it are both worth keeping.
      node[field] = node[field] && node[field] !== text ? shortName(`${node[field]} ${text}`) : text;
    }
  }
}

/** Returns how the roots were found, if any were. */
function readRoles(table: Table, entries: readonly Entry[]): string | undefined {
  const { role, root } = table.columns;
  const unknown = new Set<string>();
  let marker: Column | undefined;
  for (const { row, node } of entries) {
    const text = table.text(row, role);
    if (namesRoot(text) || YES.test(table.text(row, root))) {
      node.role = 'root';
      marker = namesRoot(text) ? role : root;
    } else if (text.toLowerCase() === 'whisper') node.role = 'whisper';
    else if (!PLAIN_ROLE.test(text)) unknown.add(quoted(text));
  }
  if (unknown.size > 0) table.notes.assumed.push(`Nodes marked ${listed([...unknown])} are ordinary nodes.`);
  return marker ? `as column ${quoted(marker.title)} says` : markRootsByName(entries.map(({ node }) => node));
}

function readBatteries(table: Table, entries: readonly Entry[], column: Column): void {
  const filled = entries.filter(({ row }) => !isBlank(table.text(row, column)));
  const charged = filled.filter(({ row }) => !MAINS.test(table.text(row, column)));
  for (const { row, node } of filled) if (MAINS.test(table.text(row, column))) node.mains = true;

  const quantities = charged.map(({ row }) => quantityOf(table.text(row, column)));
  const values = quantities.map((quantity) => Math.min(...Object.values(quantity?.readings ?? {})));
  const units = new Set([column.unit, ...quantities.map((quantity) => quantity?.unit)]);
  // Volts, capacities and battery types do not say how much charge is left.
  const otherUnit = ['v', 'mv', 'mah', 'ah'].some((unit) => units.has(unit));
  if (
    charged.length > 0 &&
    !units.has('%') &&
    (otherUnit || values.every((v) => (v > 1 && v < 5) || v > 100))
  ) {
    table.notes.leftOut.push(`Column ${quoted(column.title)}, which is not a share of a full charge.`);
    return;
  }
  const ratios = ratiosIn(
    table,
    column,
    charged.map(({ row }) => row),
  );
  charged.forEach(({ node }, i) => (node.battery = ratios[i]));
}

/** A table with a row for each node, placed by the two columns given. */
export function readPositions(table: Table, [first, second]: [Column, Column]): Site {
  const { x, z, battery } = table.columns;
  const places = (first === x ? planePlaces : geographicPlaces)(table, first, second);
  const entries = entriesOf(table);
  readNames(table, entries);
  const rootReason = readRoles(table, entries);
  entries.forEach(({ node }, i) => Object.assign(node, places[i]));
  if (battery) readBatteries(table, entries, battery);
  if (new Set(table.rows.map((row) => table.text(row, z))).size > 1) {
    table.notes.leftOut.push('Heights: distances are measured on the floor plan.');
  }
  return { nodes: entries.map(({ node }) => node), rootReason, notes: table.notes };
}
