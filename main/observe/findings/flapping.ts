import type { CaptureFinding } from '../../../shared/model/observed';
import { formatMs, listed } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type NodeRecord } from '../network/node';
import type { Watcher } from '../network/watcher';
import { findingOf, timeOf, type Case } from './cases';

const WINDOW_S = 600;
const LEAST_CHANGES = 4;
/** A node that only ever finds better parents is settling, not flapping. */
const LEAST_RETURNS = 3;
/** Frames queued for the old parent leave between those for the new one, which looks like going to and fro. */
const SHORTEST_STAY_S = 2;
/** No queue explains this many. */
const MOST_SHORT_STAYS = 8;
const CHANGES_KEPT = 64;

interface Change {
  moment: Moment;
  from: NodeRecord;
  to: NodeRecord;
}

/** Nodes that go to and fro between parents. */
export class Flapping implements Watcher {
  private readonly changes = new PerNode<{
    recent: Change[];
    worst: Change[];
    shortStays: number;
    changedS: number;
  }>(() => ({
    recent: [],
    worst: [],
    shortStays: 0,
    changedS: -Infinity,
  }));

  parent(node: NodeRecord, now: Moment, former: NodeRecord | null): void {
    const { parent } = node.standing;
    if (!former || !parent || former === parent) return;
    const state = this.changes.of(node);
    const recent = state.recent
      .filter(({ moment }) => now.atS - moment.atS <= WINDOW_S)
      .slice(1 - CHANGES_KEPT);
    const last = recent.at(-1);
    const short = now.atS - state.changedS < SHORTEST_STAY_S;
    state.changedS = now.atS;
    state.shortStays = short ? state.shortStays + 1 : 0;
    const undone =
      last && now.atS - last.moment.atS < SHORTEST_STAY_S && state.shortStays <= MOST_SHORT_STAYS;
    const from = undone ? recent.pop()?.from : former;
    if (from && from !== parent) recent.push({ moment: now, from, to: parent });
    state.recent = recent;
    const returns = recent.filter(({ to }, i) => recent.slice(0, i).some((earlier) => earlier.from === to));
    if (returns.length >= LEAST_RETURNS && recent.length >= Math.max(LEAST_CHANGES, state.worst.length)) {
      state.worst = recent;
    }
  }

  findings(): CaptureFinding[] {
    const cases = this.changes.all.flatMap(([node, { worst }]) => caseOf(node, worst));
    return findingOf('parent-flapping', cases, (count) => `${count} nodes keep changing their parent`);
  }
}

function caseOf(node: NodeRecord, changes: Change[]): Case[] {
  const [first, last] = [changes[0]?.moment, changes.at(-1)?.moment];
  if (!first || !last) return [];
  const parents = [...new Set(changes.flatMap(({ from, to }) => [from, to]))];
  const span = `${formatMs((last.atS - first.atS) * 1000)} from ${timeOf(first)}`;
  return [
    {
      severity: 'warning',
      message: `${node.address} keeps changing its parent`,
      evidence: `${node.address} changed ${changes.length} times in ${span}, between ${listed(parents.map(({ address }) => address))}.`,
      advice:
        'Its links to these parents are about equally poor. Improve one, by moving the node or adding a repeater, or raise the threshold for switching parents.',
      nodes: [node, ...parents],
      moments: changes.map(({ moment }) => moment),
      weight: changes.length,
    },
  ];
}
