import { stat } from 'node:fs/promises';
import type { ImportNotes, OpenedProject } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import type { PlanningMethod, Project } from '../../../shared/model/project';
import { openFile } from '../../app/open-file';
import { readInputFile } from '../../formats/files';
import { tell, withProgress } from './terminal';

/** The file that a command works on. */

export async function readSite(
  file: string,
  options?: Parameters<typeof openFile>[2],
): Promise<Omit<OpenedProject, 'path'>> {
  const bytes = await readInputFile(file);
  return withProgress('Reading', () => openFile(file, bytes, options));
}

export function notesLines(notes: ImportNotes | null): string[] {
  if (!notes) return [];
  return [
    `Imported: ${notes.format}`,
    ...notes.assumed.map((note) => `Assumed: ${note}`),
    ...notes.leftOut.map((note) => `Left out: ${note}`),
  ];
}

/** Results that rest on an import's assumptions come with them, on standard error. */
export function tellNotes(notes: ImportNotes | null): void {
  tell(...notesLines(notes));
}

export function withPlanning(
  project: Project,
  flags: { method?: PlanningMethod; slotframe?: number },
): Project {
  const { method, slotframe } = flags;
  return {
    ...project,
    ...(method && { planner: { ...project.planner, method } }),
    ...(slotframe && { tsch: { ...project.tsch, slotframe } }),
  };
}

/** Compares the files themselves, since links and other spellings give one file many paths. */
export async function refuseToOverwrite(input: string, output: string): Promise<void> {
  const [read, written] = await Promise.all(
    [input, output].map((path) => stat(path, { bigint: true }).catch(() => null)),
  );
  if (read && read.dev === written?.dev && read.ino === written.ino) {
    throw new InputError(`${output} is the file being read. Give -o another name.`);
  }
}
