import type { ImportNotes } from '../../shared/api';
import type { Project } from '../../shared/model/project';
import { completeSite, type SiteChoices } from '../formats/import/complete';
import type { Site } from '../formats/import/site';
import { layOut } from '../planning/layout';
import { telemetryFlows } from '../planning/telemetry';

/** Gives an imported site what it needs to run: a root, links, positions and flows. */
export function readySite(
  fileName: string,
  site: Site,
  choices: SiteChoices,
): { project: Project; notes: ImportNotes } {
  const { project: bare, notes } = completeSite(fileName, site, choices);
  const placed = bare.nodes.some(({ x }) => x !== undefined);
  if (!placed) {
    notes.assumed.push('Positions: drawn from the links, as the file has none. They are not to scale.');
  }
  const project = placed ? bare : layOut(bare);
  const { flows, assumed, leftOut } = telemetryFlows(project);
  notes.assumed.push(...assumed);
  notes.leftOut.push(...leftOut);
  // The events go last, as a long list of moves would bury the flows in the file.
  const { events, ...rest } = project;
  return { project: { ...rest, flows, ...(events && { events }) }, notes };
}
