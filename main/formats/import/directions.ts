import { fileError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import type { NodeId } from '../../../shared/model/fields';
import { pairKey, type ProjectLink } from '../../../shared/model/project';
import { rounded } from '../../../shared/rounded';
import { counted } from '../../../shared/units';

/** Most files list each direction on its own; a project has one link for both. */

export interface Direction {
  from: NodeId;
  to: NodeId;
  pdr?: number;
  rssi?: number;
}

/** What a file means by listing one direction only: that the way back is the same, or that there is none. */
export type WayBack = 'same' | 'none';

export interface Pair {
  there: Direction[];
  back: Direction[];
}

export function pairsOf(directions: readonly Direction[]): Pair[] {
  const pairs = new Map<number, Pair>();
  for (const direction of directions) {
    const key = pairKey(direction.from, direction.to);
    const pair = pairs.get(key);
    if (!pair) pairs.set(key, { there: [direction], back: [] });
    else (pair.there[0]?.from === direction.from ? pair.there : pair.back).push(direction);
  }
  return [...pairs.values()];
}

function meanOf(directions: readonly Direction[], field: 'pdr' | 'rssi'): number | undefined {
  const values = directions.flatMap((direction) => direction[field] ?? []);
  if (values.length === 0) return undefined;
  return rounded(values.reduce((sum, value) => sum + value) / values.length, field === 'pdr' ? 4 : 1);
}

function linkOfPair({ there, back }: Pair, wayBack: WayBack): ProjectLink[] {
  const [first] = there;
  if (!first) return [];
  const rssi = meanOf([...there, ...back], 'rssi');
  const forward = meanOf(there, 'pdr');
  const backward = back.length === 0 && wayBack === 'none' ? 0 : (meanOf(back, 'pdr') ?? forward);
  // With no ratio of its own, a one-way link cannot be turned round.
  const turned = first.from > first.to && (forward !== undefined || backward === undefined);
  const [a, b] = turned ? [first.to, first.from] : [first.from, first.to];
  const [pdr, pdrBack] = turned ? [backward, forward] : [forward, backward];
  return [
    {
      a,
      b,
      ...(pdr !== undefined && { pdr }),
      ...(pdrBack !== pdr && { pdrBack }),
      ...(rssi !== undefined && { rssi }),
    },
  ];
}

/** One link for each pair. Repeated measurements of a direction are averaged. */
export function linksOfPairs(pairs: readonly Pair[], wayBack: WayBack): ProjectLink[] {
  return pairs.flatMap((pair) => linkOfPair(pair, wayBack)).sort((p, q) => p.a - q.a || p.b - q.b);
}

export function oneWayNotes(links: readonly ProjectLink[]): string[] {
  const count = links.filter(({ pdr, pdrBack = pdr }) => (pdr === 0) !== (pdrBack === 0)).length;
  return count > 0
    ? [`${counted(count, 'link')} heard one way only: kept as interference, never as a route.`]
    : [];
}

export function refuseTooMany(fileName: string, what: 'nodes' | 'links', count: number): void {
  if (count > LIMITS[what]) {
    throw fileError(fileName, null, `has more than the limit of ${LIMITS[what]} ${what}`);
  }
}
