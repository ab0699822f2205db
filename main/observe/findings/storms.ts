import type { CaptureFinding } from '../../../shared/model/observed';
import { formatCount } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type NodeRecord } from '../network/node';
import type { ControlKind, Watcher } from '../network/watcher';
import { findingOf, keepFirst, timeOf, type Case } from './cases';

const MINUTE_S = 60;
/** Joining brings a burst: Trickle sends 13 DIOs in its first minute if it starts at RFC 6550's 8 ms. */
const MOST_IN_ONE_MINUTE = 40;
/** A timer that is reset all the time sends this many at Contiki's shortest interval, 4 s. */
const MOST_SUSTAINED = 14;
const SUSTAINED_MINUTES = 3;

const ADVICE: Record<ControlKind, string> = {
  DIO: 'Something keeps resetting the Trickle timer: look for a neighbour that sends DIS, a changing version or an unstable parent.',
  DIS: 'It asks for a network and takes none of the answers: check its keys, its PAN and its link to the nearest node.',
  DAO: 'It gets no DAO-ACK, or its parent keeps asking for DAOs: check the route down from the root.',
  Request:
    'Its packets match no rule: check that the controller answers, and that the node’s rule table is not full.',
  Report: 'Its neighbours keep changing, or its report period is too short.',
};

interface Minute {
  count: number;
  first: Moment[];
}

interface Rate {
  startS: number;
  minute: Minute;
  /** Busy minutes in a row, before this one. */
  run: number;
  stormyMinutes: number;
  worst: Minute | null;
}

/** Nodes that make control messages far faster than a steady network needs. */
export class Storms implements Watcher {
  private readonly rates = new PerNode(() => new Map<ControlKind, Rate>());

  control(node: NodeRecord, now: Moment, kind: ControlKind): void {
    const rates = this.rates.of(node);
    let rate = rates.get(kind);
    if (!rate) {
      rate = { startS: now.atS, minute: { count: 0, first: [] }, run: 0, stormyMinutes: 0, worst: null };
      rates.set(kind, rate);
    }
    if (now.atS - rate.startS >= MINUTE_S) {
      const unbroken = now.atS - rate.startS < 2 * MINUTE_S && rate.minute.count > MOST_SUSTAINED;
      Object.assign(rate, {
        startS: now.atS,
        minute: { count: 0, first: [] },
        run: unbroken ? rate.run + 1 : 0,
      });
    }
    const { minute } = rate;
    keepFirst(minute.first, now);
    const most = rate.run + 1 >= SUSTAINED_MINUTES ? MOST_SUSTAINED : MOST_IN_ONE_MINUTE;
    if (++minute.count <= most) return;
    if (minute.count === most + 1) rate.stormyMinutes++;
    if (minute.count > (rate.worst?.count ?? 0)) rate.worst = minute;
  }

  findings(): CaptureFinding[] {
    const cases = this.rates.all.flatMap(([node, rates]) =>
      [...rates]
        .flatMap(([kind, rate]) => caseOf(node, kind, rate))
        .sort((a, b) => b.weight - a.weight)
        .slice(0, 1),
    );
    return findingOf(
      'control-storm',
      cases,
      (count) => `${count} nodes flood the network with control messages`,
    );
  }
}

function caseOf(node: NodeRecord, kind: ControlKind, { worst, stormyMinutes }: Rate): Case[] {
  const start = worst?.first[0];
  if (!worst || !start) return [];
  const others = stormyMinutes > 1 ? `, the worst of ${formatCount(stormyMinutes)} such minutes` : '';
  return [
    {
      severity: 'warning',
      message: `${node.address} floods the network with ${kind} messages`,
      evidence: `${node.address} made ${formatCount(worst.count)} ${kind} messages in the minute from ${timeOf(start)}${others}.`,
      advice: ADVICE[kind],
      nodes: [node],
      moments: worst.first,
      weight: worst.count,
    },
  ];
}
