import type { ImportNotes } from '../../shared/api';
import type { Project } from '../../shared/model/project';
import { MOBILITY_FORMAT, withMovements } from '../formats/import/mobility/moves';
import { readMovements, type Movements } from '../formats/import/mobility/positions-file';
import { unpack } from '../formats/import/unpack';
import { decodeText } from '../formats/text';

export function openMovements(fileName: string, bytes: Uint8Array): Movements {
  return readMovements(fileName, decodeText(fileName, unpack(fileName, bytes)).text);
}

/** The file's mote 0 is the first node that the project lists. */
export function addMovements(
  project: Project,
  movements: Movements,
): { project: Project; notes: ImportNotes } {
  const notes = { format: MOBILITY_FORMAT, assumed: [], leftOut: [] };
  const order = project.nodes.map(({ id }) => id);
  return { project: withMovements(project, movements, order, notes), notes };
}
