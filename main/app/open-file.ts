import type { ImportNotes } from '../../shared/api';
import { fileError } from '../../shared/input-error';
import type { Project } from '../../shared/model/project';
import type { SiteChoices } from '../formats/import/complete';
import { readCooja } from '../formats/import/cooja/simulation';
import { readK7 } from '../formats/import/k7/trace';
import { siteOfMovements } from '../formats/import/mobility/moves';
import { looksLikeMovements, readMovements } from '../formats/import/mobility/positions-file';
import type { Site } from '../formats/import/site';
import { readTable } from '../formats/import/tables/read-table';
import { unpack } from '../formats/import/unpack';
import { looksLikeJson } from '../formats/json/document';
import { readProject } from '../formats/project-file';
import { decodeText } from '../formats/text';
import { addMovements } from './add-movements';
import { readySite } from './ready-site';

export interface OpenOptions extends SiteChoices {
  encoding?: string;
}

/** Null for JSON, which can only be a project. A trace begins with JSON too, so it is tried first. */
function readSite(fileName: string, text: string): Site | null {
  if (/^\s*<[?!a-z]/i.test(text)) return readCooja(fileName, text);
  const trace = readK7(fileName, text);
  if (trace ?? looksLikeJson(text)) return trace;
  if (looksLikeMovements(fileName, text)) return siteOfMovements(readMovements(fileName, text));
  return readTable(fileName, text);
}

/** Opens a project, or imports any other format that the content shows and makes it ready to run. */
export function openFile(
  fileName: string,
  bytes: Uint8Array,
  options: OpenOptions = {},
): { project: Project; notes: ImportNotes | null } {
  const decoded = decodeText(fileName, unpack(fileName, bytes), options.encoding);
  const site = readSite(fileName, decoded.text);
  if (!site) {
    const { root, rangeM, stack, movements } = options;
    const project = { ...readProject(fileName, decoded), ...(stack && { stack }) };
    if (root === undefined && rangeM === undefined) {
      return movements ? addMovements(project, movements) : { project, notes: null };
    }
    throw fileError(
      fileName,
      null,
      'is already a project; a root or a range can be given only for an import',
    );
  }

  const ready = readySite(fileName, site, options);
  if (decoded.guessedEncoding !== null) {
    ready.notes.assumed.push(
      `Text encoding: ${decoded.guessedEncoding}, a guess. If names look wrong, save the file as UTF-8.`,
    );
  }
  return ready;
}
