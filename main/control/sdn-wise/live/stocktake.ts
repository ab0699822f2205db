import type { Change } from '../../../../shared/model/change';
import type { NodeId } from '../../../../shared/model/fields';
import type { HeaderLayout } from '../../../wire/sdn-wise/header';
import type { Found } from '../errands/rule-errands';
import type { Sighting } from '../reported-network';
import { actionsOf, destinationOf, matchOf, nextHopOf } from '../rules';

/** What a newly armed controller must be told of rules that it did not make. It asks one node at a time. */
export class Stocktake {
  readonly sightings: Sighting[] = [];
  private readonly counted = new Set<NodeId>();
  /** A node that does not answer waits for its next Report. */
  private readonly waiting = new Set<NodeId>();
  private asking = false;

  constructor(private readonly layout: HeaderLayout) {}

  reported(node: NodeId): void {
    if (!this.counted.has(node)) this.waiting.add(node);
  }

  /** The node to ask now, if any. Follow with `take`. */
  next(canReach: (node: NodeId) => boolean): NodeId | undefined {
    const node = this.asking ? undefined : [...this.waiting].find(canReach);
    if (node !== undefined) this.asking = this.waiting.delete(node);
    return node;
  }

  /** A rule that the user has added is left alone. */
  take(node: NodeId, rules: readonly NonNullable<Found>[] | undefined, inForce: readonly Change[]): void {
    this.asking = false;
    if (!rules) return;
    this.counted.add(node);
    this.waiting.delete(node);
    const added = inForce.flatMap(({ request }) =>
      request.type === 'add-rule' && request.node === node ? [request.destination] : [],
    );
    for (const { entry } of rules) {
      const destination = destinationOf(matchOf(entry), this.layout);
      if (destination !== null && !added.includes(destination)) {
        this.see(node, matchOf(entry), actionsOf(entry));
      }
    }
  }

  see(node: NodeId, match: string, actions: string | null): void {
    const destination = destinationOf(match, this.layout);
    if (destination !== null) this.sightings.push({ node, destination, nextHop: nextHopOf(actions) });
  }
}
