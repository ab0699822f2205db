import { fileError } from '../../shared/input-error';
import { scheduleSchema, type Cell, type Plan, type Schedule } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import { errorAt, isObject, parseJson } from './json/document';
import { formatJson } from './json/format';
import { schemaFault } from './json/schema-fault';
import { decodeText } from './text';

const CSV_HEADER = 'slot,channel,from,to,flow,repetition,attempt,from_name,to_name';

/** A spreadsheet runs a cell that begins like a formula; an apostrophe keeps it text. */
function csvText(text: string): string {
  const guarded = /^(?:[\t\r\n]|\s*[=+\-@])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** One row per cell, in the plan's order. Attempt 1 is a hop's first try; the others are its retries. */
export function formatScheduleCsv(project: Project, plan: Plan): string {
  const names = new Map(project.nodes.map(({ id, name }) => [id, csvText(name ?? '')]));
  const attempts = new Map<string, number>();
  const rowOf = ({ slot, channel, from, to, flow, repetition }: Cell): string => {
    const hop = [from, to, csvText(flow), repetition].join();
    const attempt = (attempts.get(hop) ?? 0) + 1;
    attempts.set(hop, attempt);
    return [slot, channel, hop, attempt, names.get(from), names.get(to)].join();
  };
  return `${[CSV_HEADER, ...plan.cells.map(rowOf)].join('\n')}\n`;
}

export function formatScheduleJson(plan: Plan): string {
  return formatJson(plan);
}

/** Reads an exported schedule, perhaps edited by hand. Whether it is a valid one is for the verifier to say. */
export function parseSchedule(fileName: string, bytes: Uint8Array): Schedule {
  const decoded = decodeText(fileName, bytes);
  if (decoded.text.startsWith(CSV_HEADER)) {
    throw fileError(
      fileName,
      null,
      'is the CSV export, which lacks the slotframe length; use the JSON export',
    );
  }
  const document = parseJson(fileName, decoded);
  const { value } = document;
  if (!isObject(value) || !('slotframe' in value || 'cells' in value)) {
    throw fileError(fileName, null, 'is JSON, but not a schedule: it has no slotframe or cells');
  }
  const fault = schemaFault(scheduleSchema, value);
  if (fault) throw errorAt(document, fault.path, fault.cause);
  return scheduleSchema.parse(value);
}
