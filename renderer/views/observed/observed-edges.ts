import { grouped } from '../../../shared/grouped';
import type { ObservedLink, ObservedNetwork } from '../../../shared/model/observed';
import type { Address } from '../../../shared/model/packets';

/** Two nodes that have to do with each other. `a` sorts before `b`. */
export interface ObservedEdge {
  a: Address;
  b: Address;
  /** Those of the two whose parent is the other. Both, in a loop. */
  children: Address[];
  /** That of the worse direction. */
  retryRate: number | null;
}

/** Fewer transmissions than this say little about a link. */
const TELLING_ATTEMPTS = 10;

/** One edge for each pair of nodes, whether a parent, a link or both join them. */
export function edgesOf({ nodes, links }: Pick<ObservedNetwork, 'nodes' | 'links'>): ObservedEdge[] {
  const known = new Set(nodes.map(({ address }) => address));
  const ties: { from: Address; to: Address; link?: ObservedLink }[] = [
    ...nodes.flatMap(({ address, parent }) => (parent === null ? [] : [{ from: address, to: parent }])),
    ...links.map((link) => ({ from: link.from, to: link.to, link })),
  ].filter(({ from, to }) => from !== to && known.has(from) && known.has(to));

  return [...grouped(ties, ({ from, to }) => [from, to].sort().join()).values()].map((pair) => {
    const [{ from, to }] = pair;
    const own = pair.flatMap(({ link }) => link ?? []);
    const rates = own.flatMap(({ retryRate, attempts }) =>
      attempts < TELLING_ATTEMPTS ? [] : (retryRate ?? []),
    );
    return {
      ...(from < to ? { a: from, b: to } : { a: to, b: from }),
      children: pair.flatMap((tie) => (tie.link ? [] : [tie.from])),
      retryRate: rates.length > 0 ? Math.max(...rates) : null,
    };
  });
}
