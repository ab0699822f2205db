import { fileError } from '../../../../shared/input-error';
import { listed } from '../../../../shared/units';
import { declaredSeparator, rowsOf } from '../../table/rows';
import { quoted } from '../../text';
import { refuseTooMany } from '../directions';
import type { Site } from '../site';
import { dataRows, type Shape } from './body';
import { findHeader, type Header } from './header';
import { columnsOf, keyColumns, type Field, type TableKind } from './headings';
import { readLinks } from './links';
import { readPositions } from './positions';
import { Table } from './table';

/** What each kind of table reads, beside its two key columns. */
const FIELDS: Record<TableKind, Field[]> = {
  positions: ['id', 'name', 'address', 'z', 'role', 'root', 'battery'],
  links: ['pdr', 'pdrBack', 'rssi'],
};

function shapeOf(fileName: string, header: Header): Shape {
  const { columns, rivals } = columnsOf(header.titles);
  const key = keyColumns(columns);
  if (!key) throw fileError(fileName, null, 'is not a table of positions or links');
  for (const [field, rival] of Object.entries(rivals)) {
    const column = columns[field as Field];
    if (!column || !key.pair.includes(column)) continue;
    const cause = `columns ${quoted(column.title)} and ${quoted(rival.title)} mean the same; remove or rename one`;
    throw fileError(fileName, `line ${header.lines[0] ?? 1}`, cause);
  }
  return { header, columns, ...key };
}

function unusedColumnNotes({ header, columns, kind, pair }: Shape): string[] {
  const used = new Set(
    [...pair, ...FIELDS[kind].map((field) => columns[field])].map((column) => column?.index),
  );
  const unused = header.titles.filter((title, i) => title !== '' && !used.has(i)).map(quoted);
  return unused.length > 0 ? [`${unused.length > 1 ? 'Columns' : 'Column'} ${listed(unused)}.`] : [];
}

/** A table of positions or of links, as a person or a spreadsheet wrote it. */
export function readTable(fileName: string, wholeText: string): Site {
  const { text, separators } = declaredSeparator(wholeText);
  const header = findHeader(fileName, text, separators);
  const shape = shapeOf(fileName, header);
  const { rows, leftOut } = dataRows(fileName, [...rowsOf(fileName, text, header.separator)], shape);
  if (rows.length === 0) throw fileError(fileName, null, 'has a header, but no rows below it');
  if (shape.kind === 'positions') refuseTooMany(fileName, 'nodes', rows.length);

  const notes = {
    format: `table of ${shape.kind}`,
    assumed:
      header.lines.length === 0 ? [`Columns: ${header.titles.join(', ')}, as the table has no header.`] : [],
    leftOut: [...leftOut, ...unusedColumnNotes(shape)],
  };
  const table = new Table({ fileName, separator: header.separator, columns: shape.columns, rows, notes });
  return (shape.kind === 'positions' ? readPositions : readLinks)(table, shape.pair);
}
