import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatMs, listed } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type LinkRecord, type NodeRecord } from '../network/node';
import type { Transmission } from '../network/repeats';
import type { TrafficFacts } from '../network/traffic';
import type { Watcher } from '../network/watcher';
import { findingOf, keepFirst, timeOf, type Case } from './cases';
import { Rhythm, type Break } from './rhythm';

/** Neighbours that call in vain prove a silence far sooner. */
const SHORTEST_PROVEN_SILENCE_S = 10;
const LEAST_UNANSWERED = 8;
/** One frame may find a node busy or asleep, however often it is repeated. */
const LEAST_UNANSWERED_FRAMES = 3;
const OUTAGES_KEPT = 16;
/** At its last frame a node still counts as active. */
const JUST_AFTER_S = 0.1;

/** Frames that were sent to a node and got no answer. */
export interface Calls {
  calls: number;
  retries: number;
}

interface Outage extends Break {
  calls: number;
  firstCalls: Moment[];
  callers: Map<NodeRecord, Calls>;
}

interface Life extends Calls {
  last: Moment | null;
  channel: number | null;
  rhythm: Rhythm;
  /** Whether the sniffer can hear its acknowledgements. */
  answered: boolean;
  /** These, like `calls` and `retries`, are since `last`. */
  firstCalls: Moment[];
  callers: Map<NodeRecord, Calls>;
  /** Silences that calls in vain have proven. */
  outages: Outage[];
}

/** Nodes that have stopped, or that stopped for a while. */
export class Silence implements Watcher {
  private readonly lives = new PerNode<Life>(() => ({
    ...{ last: null, channel: null, rhythm: new Rhythm(), answered: false },
    ...{ calls: 0, retries: 0, firstCalls: [], callers: new Map(), outages: [] },
  }));
  /** A sniffer that has moved to another channel says nothing about the nodes that it left. */
  private readonly channelHeardS = new Float64Array(256);

  constructor(private readonly traffic: TrafficFacts) {}

  alive(node: NodeRecord, now: Moment, channel: number | null): void {
    const life = this.lives.of(node);
    const { last, calls, firstCalls, callers } = life;
    if (last) {
      if (this.isProven(life, now.listenedS - last.listenedS)) {
        keepFirst(life.outages, { from: last, to: now, calls, firstCalls, callers }, OUTAGES_KEPT);
      } else life.rhythm.pause(last, now, this.listenedSince(life, last, now));
    }
    if (channel !== null) this.channelHeardS[channel] = now.listenedS;
    life.last = now;
    life.channel = channel;
    life.calls = life.retries = 0;
    if (calls === 0) return;
    life.firstCalls = [];
    if (callers.size > 0) life.callers = new Map();
  }

  attempt({ from, to }: LinkRecord, now: Moment, _: number | null, previous: Transmission | null): void {
    const life = this.lives.of(to);
    const retries = previous ? 1 : 0;
    life.retries += retries;
    keepFirst(life.firstCalls, now, 4);
    // The first call is nearly always answered, and is not worth an entry.
    if (++life.calls === 1) return;
    const before = life.callers.get(from);
    life.callers.set(from, { calls: (before?.calls ?? 0) + 1, retries: (before?.retries ?? 0) + retries });
  }

  answer({ to }: LinkRecord): void {
    this.lives.of(to).answered = true;
  }

  /** Whether it was silent at any time in this span. */
  wasSilent(node: NodeRecord, fromS: number, toS: number, now: Moment): boolean {
    const life = this.lives.of(node);
    if (life.last && toS > life.last.atS && this.hasStopped(life, life.last, now)) return true;
    return [...life.outages, ...life.rhythm.breaks].some(({ from, to }) => from.atS < toS && fromS < to.atS);
  }

  /** What `from` sent to `to` while that was silent. */
  callsInVain(from: NodeRecord, to: NodeRecord, now: Moment): Calls {
    const life = this.lives.of(to);
    const gone = life.last ? this.hasStopped(life, life.last, now) : this.isMissing(to);
    const spells = [...life.outages, ...(gone ? [life] : [])];
    return spells
      .flatMap(({ callers }) => callers.get(from) ?? [])
      .reduce((a, b) => ({ calls: a.calls + b.calls, retries: a.retries + b.retries }), {
        calls: 0,
        retries: 0,
      });
  }

  /** Whether frames are sent to it again and again, though it never gave a sign of life. */
  private isMissing(node: NodeRecord): boolean {
    const { last, calls, retries } = this.lives.of(node);
    const frames = calls - retries;
    const { repeatsAreRetries, hearsAnswers } = this.traffic;
    // A sender that gets its acknowledgements, unheard by the sniffer, seldom repeats itself.
    const insisted = frames >= LEAST_UNANSWERED_FRAMES && retries >= Math.max(LEAST_UNANSWERED, 2 * frames);
    return !last && insisted && repeatsAreRetries && hearsAnswers;
  }

  findings(now: Moment): CaptureFinding[] {
    const stopped = this.lives.all.flatMap(([node, life]) => {
      const { last } = life;
      if (!last || !this.hasStopped(life, last, now)) return [];
      return [stoppedCase(node, life, last, now, this.isProven(life, now.listenedS - last.listenedS))];
    });
    const outages = this.lives.all.flatMap(([node, life]) => outageCase(node, life));
    const missing = this.lives.all.flatMap(([node, life]) =>
      this.isMissing(node) ? [missingCase(node, life)] : [],
    );
    return [
      ...findingOf('silent-node', causesFirst(stopped), (count) => `${count} nodes have gone silent`),
      ...findingOf('node-outage', outages, (count) => `${count} nodes were silent for a while`),
      ...findingOf('missing-node', missing, (count) => `${count} addresses are called, and never answer`),
    ];
  }

  private hasStopped(life: Life, last: Moment, now: Moment): boolean {
    return (
      this.isProven(life, now.listenedS - last.listenedS) ||
      life.rhythm.isUnusual(this.listenedSince(life, last, now))
    );
  }

  private listenedSince({ channel }: Life, last: Moment, now: Moment): number {
    return (channel === null ? now.listenedS : (this.channelHeardS[channel] ?? 0)) - last.listenedS;
  }

  /** A missing acknowledgement counts only if the sniffer could have heard one, or the sender missed it too. */
  private isProven({ calls, retries, answered, rhythm }: Life, gapS: number): boolean {
    if (calls < LEAST_UNANSWERED || gapS <= Math.max(SHORTEST_PROVEN_SILENCE_S, rhythm.longestPauseS)) {
      return false;
    }
    const frames = calls - retries;
    if (!this.traffic.repeatsAreRetries) return answered && frames >= LEAST_UNANSWERED;
    return (
      frames >= LEAST_UNANSWERED_FRAMES && (answered || retries >= Math.max(LEAST_UNANSWERED, 2 * frames))
    );
  }
}

/** A node below a silent parent may be well, and merely cut off. */
function causesFirst(cases: Case[]): Case[] {
  const silent = new Set(cases.map(({ nodes }) => nodes[0]));
  return cases.map((found) => {
    const parent = found.nodes[0]?.standing.parent;
    if (!parent || !silent.has(parent)) return found;
    return {
      ...found,
      severity: 'warning',
      evidence: `${found.evidence} Its parent ${parent.address} is silent too.`,
      advice: 'The nodes below a silent parent may only be cut off, so start with the parent.',
      weight: -1 / found.weight,
    };
  });
}

function missingCase(node: NodeRecord, { calls, callers, firstCalls }: Life): Case {
  const senders = [...callers.keys()];
  return {
    severity: 'warning',
    message: `${node.address} is called, and never answers`,
    evidence: `${listed(
      senders.map(({ address }) => address),
      3,
    )} made ${counted(calls, 'attempt')} to reach ${node.address}, which was never heard.`,
    advice: 'Check that this node exists and is switched on, and that the senders have the right address.',
    nodes: [node, ...senders],
    moments: firstCalls,
    atS: null,
    weight: calls,
  };
}

function stoppedCase(node: NodeRecord, life: Life, last: Moment, now: Moment, proven: boolean): Case {
  const silentS = now.atS - last.atS;
  const proof = proven
    ? `${counted(life.calls, 'frame')} sent to it since then got no answer`
    : `its usual pauses are at most ${formatMs(life.rhythm.longestPauseS * 1000)}`;
  return {
    severity: proven ? 'error' : 'warning',
    message: `${node.address} has been silent for ${formatMs(silentS * 1000)}`,
    evidence: `${node.address} was last heard at ${timeOf(last)}; ${proof}.`,
    advice: proven
      ? 'Check the node’s battery or power supply, and whether it was moved or shielded.'
      : 'Check the node’s battery or power supply. If it works, it may have moved out of the sniffer’s range.',
    nodes: [node],
    moments: [last, ...life.firstCalls],
    atS: last.atS + JUST_AFTER_S,
    weight: silentS,
  };
}

function outageCase(node: NodeRecord, { outages: proven, rhythm }: Life): Case[] {
  const outages = [...proven, ...rhythm.breaks.map((pause) => ({ ...pause, calls: 0, firstCalls: [] }))];
  const [longest] = outages.toSorted((a, b) => b.to.atS - b.from.atS - (a.to.atS - a.from.atS));
  if (!longest) return [];
  const { from, to, calls, firstCalls } = longest;
  const sign =
    calls > 0 ? `left ${counted(calls, 'frame')} unanswered` : 'broke its rhythm, and was not heard';
  const others = outages.length > 1 ? `, the longest of ${outages.length} such spells` : '';
  return [
    {
      severity: proven.length > 0 ? 'warning' : 'info',
      message: `${node.address} was silent for ${formatMs((to.atS - from.atS) * 1000)}, and came back`,
      evidence: `${node.address} ${sign} between ${timeOf(from)} and ${timeOf(to)}${others}.`,
      advice: 'It may have restarted: check its power supply and its log.',
      nodes: [node],
      moments: [from, ...firstCalls, to],
      atS: from.atS + JUST_AFTER_S,
      weight: to.atS - from.atS,
    },
  ];
}
