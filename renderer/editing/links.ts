import type { NodeId } from '../../shared/model/fields';
import { linksOf, type Link } from '../../shared/model/links';
import { pairKey, type Project, type ProjectLink } from '../../shared/model/project';
import { mapped, patched, without } from './patch';

/** A link that can carry data, as against one that only interferes. */
export function isUsable({ pdr, pdrBack }: Link): boolean {
  return pdr > 0 || pdrBack > 0;
}

export function joins(a: NodeId, b: NodeId): (link: { a: NodeId; b: NodeId }) => boolean {
  const key = pairKey(a, b);
  return (link) => pairKey(link.a, link.b) === key;
}

/** The links as a list that can be edited. Those that only interfere are kept, so the plan stays the same. */
function listedLinks(project: Project): ProjectLink[] {
  return (
    project.links ??
    linksOf(project).map(({ a, b, pdr, rssi }) => ({ a, b, pdr: Number(pdr.toFixed(4)), rssi }))
  );
}

export function addLink(project: Project, a: NodeId, b: NodeId): Project {
  if (a === b || linksOf(project).filter(joins(a, b)).some(isUsable)) return project;
  const links = listedLinks(project);
  if (!links.some(joins(a, b))) return { ...project, links: [...links, { a, b, pdr: 1 }] };
  return changeLink(project, a, b, { pdr: 1, pdrBack: undefined, rssi: undefined });
}

export function changeLink(project: Project, a: NodeId, b: NodeId, patch: Partial<ProjectLink>): Project {
  const before = listedLinks(project);
  const isChosen = joins(a, b);
  const links = mapped(before, (link) => (isChosen(link) ? patched(link, patch) : link));
  return links === before ? project : { ...project, links };
}

export function deleteLink(project: Project, a: NodeId, b: NodeId): Project {
  const before = listedLinks(project);
  const links = without(before, joins(a, b));
  return links === before ? project : { ...project, links };
}

/** Drops the list, so that links come from the radio model again. */
export function followRadio(project: Project): Project {
  return patched(project, { links: undefined });
}
