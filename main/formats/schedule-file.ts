import { fileError } from '../../shared/input-error';
import { scheduleSchema, type Cell, type Plan, type Schedule } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import { errorAt, isObject, looksLikeJson, parseJson, type JsonDocument } from './json/document';
import { formatJson } from './json/format';
import { schemaFault } from './json/schema-fault';
import { namedRows, type NamedRow } from './table/named-columns';
import { csvText, unguarded } from './table/csv-text';
import { decodeText } from './text';

const CELL_COLUMNS = ['slot', 'channel', 'from', 'to', 'flow', 'repetition'];
const CSV_HEADER = [...CELL_COLUMNS, 'attempt', 'from_name', 'to_name', 'slotframe'].join();

/** One row per cell, in the plan's order. Attempt 1 is a hop's first try; the others are its retries. */
export function formatScheduleCsv(project: Project, plan: Plan): string {
  const names = new Map(project.nodes.map(({ id, name }) => [id, csvText(name ?? '')]));
  const attempts = new Map<string, number>();
  const rowOf = ({ slot, channel, from, to, flow, repetition }: Cell): string => {
    const hop = [from, to, csvText(flow), repetition].join();
    const attempt = (attempts.get(hop) ?? 0) + 1;
    attempts.set(hop, attempt);
    return [slot, channel, hop, attempt, names.get(from), names.get(to), plan.slotframe].join();
  };
  return `${[CSV_HEADER, ...plan.cells.map(rowOf)].join('\n')}\n`;
}

export function formatScheduleJson(plan: Plan): string {
  return formatJson(plan);
}

function scheduleFromJson(document: JsonDocument): Schedule {
  const { fileName, value } = document;
  if (!isObject(value) || !('slotframe' in value || 'cells' in value)) {
    throw fileError(fileName, null, 'is JSON, but not a schedule: it has no slotframe or cells');
  }
  const fault = schemaFault(scheduleSchema, value);
  if (fault) throw errorAt(document, fault.path, fault.cause);
  return scheduleSchema.parse(value);
}

function scheduleFromCsv(fileName: string, rows: Iterable<NamedRow>): Schedule {
  const cells: Cell[] = [];
  let slotframe: number | undefined;
  for (const row of rows) {
    cells.push({
      slot: row.integer('slot', 0, 65_535),
      channel: row.integer('channel', 0, 65_535),
      from: row.integer('from', 0, 65_534),
      to: row.integer('to', 0, 65_534),
      flow: unguarded(row.text('flow')),
      repetition: row.integer('repetition', 0, 65_535),
    });
    const length = row.integer('slotframe', 1, 65_535);
    slotframe ??= length;
    if (length !== slotframe) throw row.error('slotframe', `${slotframe}, as in the rows above`);
  }
  if (slotframe === undefined) throw fileError(fileName, null, 'has a header, but no cells below it');
  return { slotframe, cells };
}

/** Reads either export, perhaps edited by hand. Whether the schedule is valid is for the verifier to say. */
export function parseSchedule(fileName: string, bytes: Uint8Array): Schedule {
  const decoded = decodeText(fileName, bytes);
  if (looksLikeJson(decoded.text)) return scheduleFromJson(parseJson(fileName, decoded));
  const required = [...CELL_COLUMNS, 'slotframe'];
  const rows = namedRows(fileName, decoded.text, required);
  if (rows) return scheduleFromCsv(fileName, rows);
  const cause = `is not a schedule: it is neither JSON nor a table with the columns ${required.join(', ')}`;
  throw fileError(fileName, null, cause);
}
