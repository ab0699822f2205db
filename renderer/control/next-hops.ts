import type { ControlStatus } from '../../shared/model/control';
import type { NodeId } from '../../shared/model/fields';
import { hopsFromRoots } from '../views/network/link-choice';

type Links = ControlStatus['links'];

interface Neighbour {
  id: NodeId;
  rssi: number;
}

/** In the order of their numbers, which keeps still while signals waver. */
export function neighboursOf(node: NodeId, links: Links): Neighbour[] {
  return links
    .filter(({ a, b }) => a === node || b === node)
    .map(({ a, b, rssi }) => ({ id: a === node ? b : a, rssi }))
    .sort((p, q) => p.id - q.id);
}

/** Where a path can go next and still reach one of the ends without a loop, the shortest way first. */
export function nextHops(path: NodeId[], ends: NodeId[], links: Links): (Neighbour & { hopsLeft: number })[] {
  const ahead = links.filter(({ a, b }) => !path.includes(a) && !path.includes(b));
  const hops = hopsFromRoots(ends, ahead);
  return neighboursOf(path.at(-1) ?? -1, links)
    .flatMap((neighbour) => {
      const hopsLeft = hops.get(neighbour.id);
      return hopsLeft === undefined ? [] : [{ ...neighbour, hopsLeft }];
    })
    .sort((p, q) => p.hopsLeft - q.hopsLeft);
}
