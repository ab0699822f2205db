import type { CaptureFinding } from '../../../shared/model/observed';
import type { Moment } from '../clock';
import type { NodeRecord } from '../network/node';
import type { Watcher } from '../network/watcher';
import { findingOf, timeOf, type Case } from './cases';

const LONGEST_LOOP = 64;
const LOOPS_KEPT = 64;

interface Loop {
  /** Each is the child of the next. */
  members: NodeRecord[];
  closed: Moment;
  opened: Moment | null;
  /** A frame of each member, sent after the loop had closed. */
  proof: Moment[] | null;
}

function loopThrough(node: NodeRecord): NodeRecord[] | null {
  const members = [node];
  for (let next = node.standing.parent; next && members.length <= LONGEST_LOOP; next = next.standing.parent) {
    if (next === node) return members;
    members.push(next);
  }
  return null;
}

/**
 * Parents that lead in a circle. What we know of a parent is as old as the node's last frame, so a circle that
 * opens again counts only if each member was seen using it.
 */
export class Loops implements Watcher {
  private readonly standing = new Map<NodeRecord, Loop>();
  private readonly past = new Map<string, Loop>();

  parent(node: NodeRecord, now: Moment, former: NodeRecord | null): void {
    if (node.standing.parent !== former) {
      this.open(node, now);
      const members = loopThrough(node);
      const loop = members && { members, closed: now, opened: null, proof: null };
      if (loop) for (const member of loop.members) this.standing.set(member, loop);
    }
    const loop = this.standing.get(node);
    if (!loop || loop.proof) return;
    const seen = loop.members.flatMap(({ parentSeen }) => parentSeen ?? []);
    if (seen.every(({ frame }) => frame >= loop.closed.frame)) loop.proof = seen;
  }

  left(node: NodeRecord, now: Moment): void {
    if (!node.standing.parent) this.open(node, now);
  }

  findings(): CaptureFinding[] {
    // A member that has turned out to be the root has no parent any more.
    const standing = [...new Set(this.standing.values())].filter(({ members }) => members.every(loopThrough));
    const loops = new Map([...this.past, ...standing.map((loop) => [keyOf(loop), loop] as const)]);
    return findingOf(
      'routing-loop',
      [...loops.values()].map(caseOf),
      (count) => `${count} routing loops formed`,
    );
  }

  private open(node: NodeRecord, now: Moment): void {
    const loop = this.standing.get(node);
    if (!loop) return;
    for (const member of loop.members) this.standing.delete(member);
    if (loop.proof && this.past.size < LOOPS_KEPT) this.past.set(keyOf(loop), { ...loop, opened: now });
  }
}

function keyOf({ members }: Loop): string {
  return members
    .map(({ address }) => address)
    .sort()
    .join();
}

function caseOf({ members, closed, opened, proof }: Loop): Case {
  const circle = [...members, ...members.slice(0, 1)].map(({ address }) => address).join(' → ');
  const span = opened ? `from ${timeOf(closed)} to ${timeOf(opened)}` : `since ${timeOf(closed)}`;
  const doubt = proof ? '' : ', unless one of them has changed its parent unheard';
  return {
    severity: proof && !opened ? 'error' : 'warning',
    message: `${members.length} nodes ${opened ? 'were caught' : 'are caught'} in a routing loop`,
    evidence: `The parents ${opened ? 'ran' : 'have run'} in a circle ${span}${doubt}: ${circle}.`,
    advice: opened
      ? 'The network mended it. If loops recur, look for the weak link that leaves these nodes with no way to the root.'
      : 'Nothing from these nodes or their children reaches the root. Start a global repair at the root, or restart one of them.',
    nodes: members,
    moments: [closed, ...(proof ?? members.flatMap(({ parentSeen }) => parentSeen ?? []))],
    weight: members.length,
  };
}
