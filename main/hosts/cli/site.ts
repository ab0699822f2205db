import type { ImportNotes, OpenedProject } from '../../../shared/api';
import { CAPTURE_EXTENSION } from '../../../shared/capture-name';
import { fileError, InputError } from '../../../shared/input-error';
import { routeUpdateOf } from '../../../shared/model/defaults';
import type { PlanningMethod, Project } from '../../../shared/model/project';
import { isCaptureFile } from '../../app/capture/recognise';
import { openFile, type OpenOptions } from '../../app/open-file';
import { readySite } from '../../app/ready-site';
import { looksLikeCapture } from '../../formats/capture/read';
import { readInputFile } from '../../formats/files';
import { readFrames } from './capture-file';
import { decodingOf, type DecodingOptions } from './decoding-options';
import { tell, withProgress } from './terminal';

/** The file that a command works on. */

type SiteOptions = OpenOptions & DecodingOptions;

interface PlanningFlags {
  method?: PlanningMethod;
  slotframe?: number;
}

async function readCaptureAsSite(
  file: string,
  options: SiteOptions,
  bytes?: Uint8Array,
): Promise<Omit<OpenedProject, 'path'>> {
  const [{ Analysis }, { observedSite }] = await Promise.all([
    import('../../observe/analysis'),
    import('../../observe/site'),
  ]);
  const analysis = new Analysis(await decodingOf(options));
  const { warnings } = await readFrames(
    file,
    (frames) => {
      for (const frame of frames) analysis.add(frame);
    },
    { bytes },
  );
  const site = observedSite(file, analysis, Infinity);
  site.notes.leftOut.push(...warnings);
  return readySite(file, site, options);
}

export async function readSite(
  file: string,
  options: SiteOptions = {},
): Promise<Omit<OpenedProject, 'path'>> {
  if (await isCaptureFile(file)) return readCaptureAsSite(file, options);
  const bytes = await readInputFile(file);
  if (looksLikeCapture(bytes) || CAPTURE_EXTENSION.test(file)) return readCaptureAsSite(file, options, bytes);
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

/** The planner makes the same check of `routeUpdate`, but knows no file to name. */
export function checkPlanning(file: string, project: Project, flags: PlanningFlags): void {
  if (project.stack !== 'sdn-wise') return;
  const idle = (['method', 'slotframe'] as const).find((flag) => flags[flag] !== undefined);
  if (idle) throw noSchedule(file, project, `--${idle} does not apply`);
  try {
    routeUpdateOf(project);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}, ${error.message}`) : error;
  }
}

export function noSchedule(file: string, { stack }: Project, consequence: string): InputError {
  return fileError(file, null, `the ${stack} stack has no schedule, so ${consequence}`);
}

export function withPlanning(project: Project, flags: PlanningFlags): Project {
  const { method, slotframe } = flags;
  return {
    ...project,
    ...(method && { planner: { ...project.planner, method } }),
    ...(slotframe && { tsch: { ...project.tsch, slotframe } }),
  };
}
