import type { ImportNotes } from '../../shared/api';
import type { Project } from '../../shared/model/project';
import { readProject } from '../formats/project-file';
import { decodeText } from '../formats/text';

export interface OpenOptions {
  root?: number;
  rangeM?: number;
  encoding?: string;
}

export function openFile(
  fileName: string,
  bytes: Uint8Array,
  options: OpenOptions = {},
): { project: Project; notes: ImportNotes | null } {
  return { project: readProject(fileName, decodeText(fileName, bytes, options.encoding)), notes: null };
}
