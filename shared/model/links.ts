import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { positionOf, radioOf, type RadioSettings } from './defaults';
import type { NodeId } from './fields';
import { pairKey, type Project, type ProjectLink } from './project';

/** Two nodes that hear each other. With both ratios at 0 they only interfere. */
export interface Link {
  a: NodeId;
  b: NodeId;
  pdr: number;
  pdrBack: number;
  rssi: number;
}

/** Delivery ratio from -97 dBm upwards, in steps of 1 dB, as the 6TiSCH Simulator has it. */
const PDR_BY_RSSI = [
  0, 0.149, 0.234, 0.407, 0.636, 0.687, 0.748, 0.86, 0.87, 0.932, 0.943, 0.956, 0.961, 0.974, 0.975, 0.984,
  0.985, 0.99, 1,
];
const WEAKEST_RSSI = -97;

export function pdrFromRssi(rssi: number): number {
  return PDR_BY_RSSI[Math.max(0, Math.round(rssi) - WEAKEST_RSSI)] ?? 1;
}

function rssiFromPdr(pdr: number): number {
  return WEAKEST_RSSI + PDR_BY_RSSI.findIndex((step) => step >= pdr);
}

/** A listed link with its gaps filled: the ratio and the signal strength stand in for each other. */
export function linkOf({ a, b, pdr, pdrBack, rssi }: ProjectLink): Link {
  const forward = pdr ?? (rssi === undefined ? 1 : pdrFromRssi(rssi));
  const back = pdrBack ?? forward;
  return { a, b, pdr: forward, pdrBack: back, rssi: rssi ?? rssiFromPdr(Math.max(forward, back)) };
}

/** The link that the radio model gives two nodes this far apart, if any. */
export function linkAtDistance(radio: RadioSettings, a: NodeId, b: NodeId, distanceM: number): Link | null {
  if (distanceM > Math.max(radio.rangeM, radio.interferenceM)) return null;
  const reach = distanceM / radio.rangeM;
  const pdr = reach > 1 ? 0 : radio.pdr + (radio.edgePdr - radio.pdr) * reach * reach;
  // A disk has no physics. Signal strength only ranks neighbours: it falls evenly to -85 dBm at full range.
  return { a, b, pdr, pdrBack: pdr, rssi: Math.max(-100, Math.round(-30 - 55 * reach)) };
}

/** The project's links: those it lists, or else those of its radio model. */
export function linksOf(project: Project): Link[] {
  if (project.links) return project.links.map(linkOf);
  const radio = radioOf(project);
  const reachM = Math.max(radio.rangeM, radio.interferenceM);
  const nodes = project.nodes.map((node) => ({ id: node.id, ...positionOf(node) })).sort((p, q) => p.x - q.x);
  const links: Link[] = [];
  nodes.forEach((near, i) => {
    for (let j = i + 1, far = nodes[j]; far && far.x - near.x <= reachM; far = nodes[++j]) {
      const distanceM = Math.hypot(far.x - near.x, far.y - near.y);
      const link = linkAtDistance(radio, Math.min(near.id, far.id), Math.max(near.id, far.id), distanceM);
      if (link) links.push(link);
    }
    if (links.length > LIMITS.links) {
      throw new InputError(`a radio range of ${reachM} m gives more than ${LIMITS.links} links; shorten it`);
    }
  });
  return links.sort((p, q) => p.a - q.a || p.b - q.b);
}

/** The delivery ratio in one direction; 0 with no link. */
export function pdrFrom(link: Link | undefined, from: NodeId): number {
  return (link?.a === from ? link.pdr : link?.pdrBack) ?? 0;
}

/** Keyed by `pairKey`. */
export function linksByPair(links: readonly Link[]): Map<number, Link> {
  return new Map(links.map((link) => [pairKey(link.a, link.b), link]));
}
