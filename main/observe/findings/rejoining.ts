import type { CaptureFinding } from '../../../shared/model/observed';
import { counted } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type LinkRecord, type NodeRecord } from '../network/node';
import type { Transmission } from '../network/repeats';
import type { ControlKind, Departure, Watcher } from '../network/watcher';
import { findingOf, keepFirst, timeOf, type Case } from './cases';

/** A cause is looked for in this many of a node's last transmissions. */
const ATTEMPTS_KEPT = 16;
/** TSCH's default guard time is 1,100 µs to either side. */
const LARGE_CORRECTION_US = 700;
/** Frames that were queued before a node joined may still leave it. */
const SHORTEST_STAY_S = 5;

const LONGEST_REGISTRATION_S = 15;

const SIGNS: Record<Departure, string> = {
  solicited: 'asked for a network',
  poisoned: 'announced an infinite rank',
  associating: 'asked to associate',
};

const CAUSES = {
  queues: {
    sign: 'its parent had been refusing its frames',
    advice: 'The parent’s queue is full: give it more cells, or send less through it.',
  },
  drift: {
    sign: 'its clock had been drifting to the edge of the guard time',
    advice: 'It loses synchronisation: shorten its keep-alive period, or look for a change of temperature.',
  },
  cutOff: {
    sign: 'its frames had all at once stopped being answered',
    advice: 'It lost synchronisation or its parent: check the parent, and the node’s keep-alive period.',
  },
  interference: {
    sign: 'many of its frames had needed retries',
    advice: 'Look for interference or a weak link to its parent.',
  },
  orphaned: {
    sign: 'its own link had shown no trouble',
    advice: 'It was left with no parent that it could use: look at the nodes between it and the root.',
  },
  none: {
    sign: 'its link had shown no trouble',
    advice: 'It may be restarting: check its power supply and its log.',
  },
};
type Cause = keyof typeof CAUSES;

type Outcome = 'sent' | 'retried' | 'answered' | 'refused' | 'drifted';

interface Membership {
  joined: Moment | null;
  departure: { moment: Moment; sign: Departure; cause: Cause } | null;
  /** Of its last transmissions, oldest first. */
  outcomes: Outcome[];
  /** Whether it has been heard to send DAOs, and whether it has since it left. */
  daos: 'never' | 'before' | 'since';
  rejoins: number;
  first: { left: Moment; back: Moment; sign: Departure }[];
  causes: Map<Cause, number>;
}

function causeOf(outcomes: readonly Outcome[], sign: Departure): Cause {
  const count = (wanted: Outcome, among = outcomes): number => among.filter((one) => one === wanted).length;
  if (count('refused') >= 3) return 'queues';
  if (count('drifted') > 0) return 'drift';
  const lastAnswer = outcomes.lastIndexOf('answered');
  const before = outcomes.slice(0, lastAnswer + 1);
  if (count('retried', before) >= Math.max(3, before.length / 3)) return 'interference';
  if (count('retried', outcomes.slice(lastAnswer + 1)) >= 3) return 'cutOff';
  return sign === 'poisoned' ? 'orphaned' : 'none';
}

/** Nodes that leave the network and join it again. A healthy one joins once. */
export class Rejoining implements Watcher {
  private readonly members = new PerNode<Membership>(() => ({
    ...{ joined: null, departure: null, outcomes: [], daos: 'never' },
    ...{ rejoins: 0, first: [], causes: new Map() },
  }));

  attempt({ from }: LinkRecord, _: Moment, __: number | null, previous: Transmission | null): void {
    const { outcomes } = this.members.of(from);
    if (previous && outcomes.at(-1) === 'sent') outcomes[outcomes.length - 1] = 'retried';
    // Trimmed in steps, since this runs for every frame.
    if (outcomes.push('sent') > 4 * ATTEMPTS_KEPT) outcomes.splice(0, 3 * ATTEMPTS_KEPT);
  }

  answer({ from }: LinkRecord, _: Moment, refused: boolean, correctionUs: number | null): void {
    const { outcomes } = this.members.of(from);
    const drifted = Math.abs(correctionUs ?? 0) >= LARGE_CORRECTION_US;
    outcomes[outcomes.length - 1] = refused ? 'refused' : drifted ? 'drifted' : 'answered';
  }

  left(node: NodeRecord, now: Moment, sign: Departure): void {
    const member = this.members.of(node);
    if (!member.joined || now.atS - member.joined.atS < SHORTEST_STAY_S) return;
    member.joined = null;
    if (member.daos === 'since') member.daos = 'before';
    member.departure = {
      moment: now,
      sign,
      cause: causeOf(member.outcomes.splice(0).slice(-ATTEMPTS_KEPT), sign),
    };
  }

  control(node: NodeRecord, _: Moment, kind: ControlKind): void {
    if (kind === 'DAO') this.members.of(node).daos = 'since';
  }

  joined(node: NodeRecord, now: Moment): void {
    const member = this.members.of(node);
    member.joined ??= now;
    if (!member.departure) return;
    const { moment, sign, cause } = member.departure;
    // Some members send a DIS now and then. One that really had left must register its route again.
    if (sign === 'solicited' && member.daos === 'before') {
      if (now.atS - member.joined.atS > LONGEST_REGISTRATION_S) member.departure = null;
      return;
    }
    member.departure = null;
    member.rejoins++;
    member.causes.set(cause, (member.causes.get(cause) ?? 0) + 1);
    keepFirst(member.first, { left: moment, back: now, sign });
  }

  findings(): CaptureFinding[] {
    const cases = this.members.all.flatMap(([node, member]) => caseOf(node, member));
    return findingOf('rejoining', cases, (count) => `${count} nodes left the network and joined it again`);
  }
}

function caseOf(node: NodeRecord, { rejoins, first, causes }: Membership): Case[] {
  const [earliest] = first;
  if (!earliest) return [];
  const [[commonest] = ['none' as const]] = [...causes].sort((a, b) => b[1] - a[1]);
  const { sign, advice } = CAUSES[commonest];
  const times = rejoins === 1 ? 'once' : counted(rejoins, 'time');
  const when = `${rejoins === 1 ? 'at' : 'first at'} ${timeOf(earliest.left)}`;
  return [
    {
      severity: rejoins === 1 ? 'info' : 'warning',
      message: rejoins === 1 ? `${node.address} joined the network again` : `${node.address} keeps rejoining`,
      evidence: `${node.address} left and came back ${times}, ${when}, when it ${SIGNS[earliest.sign]}; ${sign}.`,
      advice,
      nodes: [node],
      moments: first.flatMap(({ left, back }) => [left, back]),
      weight: rejoins,
    },
  ];
}
