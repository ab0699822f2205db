import type { ImportNotes } from '../../../shared/api';
import { fileError, InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import { isRoot, nodeLabel } from '../../../shared/model/defaults';
import { linksOf, type Link } from '../../../shared/model/links';
import { PROJECT_VERSION, type Project, type ProjectNode, type Stack } from '../../../shared/model/project';
import { listed } from '../../../shared/units';
import { refuseTooMany } from './directions';
import { withMovements } from './mobility/moves';
import type { Movements } from './mobility/positions-file';
import { chooseRange } from './range';
import { centralNode } from './root';
import type { Site } from './site';

/** The user's word, which is taken over the file's. */
export interface SiteChoices {
  /** An id, a name or an address. */
  root?: number | string;
  rangeM?: number;
  stack?: Stack;
  movements?: Movements;
}

/** Nodes closer together than their own size were not measured in metres. */
const SHORTEST_RANGE_M = 0.05;

function nameOf(fileName: string, site: Site): string {
  const base = (fileName.split(/[\\/]/).at(-1) ?? '').replace(/(\.pcapng|\.[a-z]\w{0,3})?(\.gz)?$/i, '');
  return (site.name?.trim() || base || 'Imported site').slice(0, LIMITS.nameLength);
}

function radioFor(
  fileName: string,
  site: Site,
  rangeM: number | undefined,
  assumed: string[],
): Project['radio'] {
  if (rangeM !== undefined) {
    if (site.links) throw fileError(fileName, null, 'gives its own links, so a range does not apply');
    if (!(rangeM > 0 && rangeM <= LIMITS.coordinateM)) {
      throw new InputError(
        `the range must be more than 0 and at most ${LIMITS.coordinateM} m, not ${rangeM}`,
      );
    }
    const { interferenceM } = site.radio ?? {};
    return {
      ...site.radio,
      model: 'unit-disk',
      rangeM,
      ...(interferenceM !== undefined && { interferenceM: Math.max(interferenceM, rangeM) }),
    };
  }
  if (site.links ?? site.radio) return site.radio;
  const chosen = chooseRange(site.nodes);
  if (!chosen && site.nodes.length > 1) throw fileError(fileName, null, 'puts every node on the same spot');
  if (!chosen) return undefined;
  if (chosen.rangeM < SHORTEST_RANGE_M) {
    const fix =
      'If x and y are degrees, call the columns lon and lat; for another unit, write it as in "x (km)"';
    throw fileError(fileName, null, `puts its nodes within ${chosen.rangeM} m of their neighbours. ${fix}`);
  }
  const reach = chosen.connects ? 'the site' : 'most of the site';
  assumed.push(
    `Radio range: ${chosen.rangeM} m with no loss, chosen to connect ${reach} with a few neighbours each. Set the real range before trusting the plan.`,
  );
  return { model: 'unit-disk', rangeM: Math.min(chosen.rangeM, LIMITS.coordinateM) };
}

function linksIn(fileName: string, project: Project): Link[] {
  try {
    return linksOf(project);
  } catch (error) {
    throw error instanceof InputError ? fileError(fileName, null, error.message) : error;
  }
}

function idOf(fileName: string, nodes: readonly ProjectNode[], wanted: string): number {
  const named = nodes.filter(({ name, address }) =>
    [name, address].some((text) => text?.toLowerCase() === wanted.toLowerCase()),
  );
  const [found, other] = [nodes.find(({ id }) => String(id) === wanted) ?? named].flat();
  if (found && !other) return found.id;
  if (found) {
    throw fileError(fileName, null, `has several nodes called ${wanted}: ${listed(named.map(nodeLabel))}`);
  }
  const known = listed(nodes.map(({ id, name }) => (name === undefined ? String(id) : `${id} (${name})`)));
  throw fileError(fileName, null, `has no node ${wanted} to be the root; its nodes are ${known}`);
}

function withOnlyRoot(nodes: readonly ProjectNode[], root: number | undefined): ProjectNode[] {
  return nodes.map((node) => {
    const { id, role, ...rest } = node;
    if (id === root) return { id, role: 'root', ...rest };
    return role === 'root' ? { id, ...rest } : node;
  });
}

function withMobility(site: Site, movements: Movements | undefined): Site {
  const notes = structuredClone(site.notes);
  if (movements) {
    return withMovements(
      { ...site, notes },
      movements,
      site.moteOrder ?? site.nodes.map(({ id }) => id),
      notes,
    );
  }
  if (site.mobilityNote !== undefined) notes.leftOut.push(site.mobilityNote);
  return { ...site, notes };
}

/** A project with a name, a radio model if it has no links, and a root. */
export function completeSite(
  fileName: string,
  read: Site,
  choices: SiteChoices,
): { project: Project; notes: ImportNotes } {
  const site = withMobility(read, choices.movements);
  refuseTooMany(fileName, 'nodes', site.nodes.length);
  refuseTooMany(fileName, 'links', site.links?.length ?? 0);
  const ids = site.nodes.map(({ id }) => id);
  const root = choices.root === undefined ? undefined : idOf(fileName, site.nodes, String(choices.root));
  const assumed = [...site.notes.assumed];
  const radio = radioFor(fileName, site, choices.rangeM, assumed);
  const project: Project = {
    version: PROJECT_VERSION,
    name: nameOf(fileName, site),
    stack: choices.stack ?? 'sdn-wise-tsch',
    ...(site.channels !== undefined && { tsch: { channels: site.channels } }),
    ...(radio && { radio }),
    nodes: site.nodes,
    ...(site.links && { links: site.links }),
    ...(site.events && { events: site.events }),
  };
  const links = linksIn(fileName, project);

  const marked = site.nodes.some(isRoot);
  if (root !== undefined || !marked) {
    project.nodes = withOnlyRoot(site.nodes, root ?? centralNode(ids, links));
  }
  if (root === undefined) {
    const roots = project.nodes.filter(isRoot).map(nodeLabel);
    const reason = marked
      ? (site.rootReason ?? 'as the file says')
      : 'the most central node, as the file marks none';
    assumed.unshift(`${roots.length > 1 ? 'Roots' : 'Root'}: ${listed(roots)}, ${reason}.`);
  }
  return { project, notes: { ...site.notes, assumed } };
}
