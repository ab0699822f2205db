import type { CaptureFinding } from '../../../shared/model/observed';
import { counted } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type NodeRecord } from '../network/node';
import type { Departure, Watcher } from '../network/watcher';
import { findingOf, keepFirst, timeOf, type Case } from './cases';

/** Joining takes a few tries, and finding another parent a few seconds. */
const LEAST_REQUESTS = 4;
const SHORTEST_ASKING_S = 60;
const SHORTEST_ORPHANHOOD_S = 10;

interface Outside {
  /** Since it last showed that it was in the network. */
  signs: number;
  first: Moment[];
  last: Moment | null;
  poisoned: boolean;
}

/** Nodes that are on the air, but not in the network. */
export class Outsiders implements Watcher {
  private readonly nodes = new PerNode<Outside>(() => ({ signs: 0, first: [], last: null, poisoned: false }));

  left(node: NodeRecord, now: Moment, sign: Departure): void {
    const state = this.nodes.of(node);
    if (state.signs++ === 0) Object.assign(state, { first: [], poisoned: sign === 'poisoned' });
    keepFirst(state.first, now);
    state.last = now;
  }

  joined(node: NodeRecord): void {
    this.nodes.of(node).signs = 0;
  }

  findings(now: Moment): CaptureFinding[] {
    const cases = this.nodes.all.flatMap(([node, state]) => caseOf(node, state, now));
    return findingOf('not-joined', cases, (count) => `${count} nodes are not in the network`);
  }
}

function caseOf(node: NodeRecord, { signs, first, last, poisoned }: Outside, now: Moment): Case[] {
  const [since] = first;
  if (signs === 0 || !since || !last) return [];
  const asking = signs >= LEAST_REQUESTS && last.atS - since.atS >= SHORTEST_ASKING_S;
  if (poisoned ? now.listenedS - since.listenedS < SHORTEST_ORPHANHOOD_S : !asking) return [];
  return [
    {
      severity: 'warning',
      message: `${node.address} ${poisoned ? 'has left the network' : 'does not manage to join'}`,
      evidence: poisoned
        ? `${node.address} announced an infinite rank at ${timeOf(since)}, and has had no parent since.`
        : `${node.address} has asked for a network ${counted(signs, 'time')} since ${timeOf(since)}.`,
      advice: 'Check that a working node is within its range, and that it has the network’s PAN and keys.',
      nodes: [node],
      moments: first,
      atS: null,
      weight: signs,
    },
  ];
}
