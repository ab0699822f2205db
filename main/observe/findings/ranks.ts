import type { CaptureFinding } from '../../../shared/model/observed';
import { counted } from '../../../shared/units';
import type { Moment } from '../clock';
import type { Announcement } from '../network/announcement';
import { PerNode, type NodeRecord } from '../network/node';
import type { Watcher } from '../network/watcher';
import { findingOf, keepFirst, timeOf, type Case } from './cases';

/** RPL lets one packet through a rank error, as ranks take a moment to settle (RFC 6550, 11.2.2.2). */
const LEAST_FLAGGED = 5;

interface Inversion {
  parent: NodeRecord;
  rank: number;
  parentRank: number;
  /** The node's DIO, and its parent's. */
  moments: [Moment, Moment];
}

interface Ranked {
  dio: Moment | null;
  version: number | null;
  suspected: Inversion | null;
  proven: Inversion | null;
  flagged: number;
  firstFlagged: Moment[];
}

/**
 * Nodes that claim to be no further from the root than their parent. Ranks are heard at different times, so it
 * takes a second DIO that says the same after the node was seen using that parent, or a capture that ends so.
 */
export class Ranks implements Watcher {
  private readonly nodes = new PerNode<Ranked>(() => ({
    ...{ dio: null, version: null, suspected: null, proven: null },
    ...{ flagged: 0, firstFlagged: [] },
  }));

  private rankStep = 1;

  announced(node: NodeRecord, now: Moment, { version, rankStep }: Announcement): void {
    this.rankStep = rankStep ?? this.rankStep;
    const state = this.nodes.of(node);
    state.dio = now;
    state.version = version;
    const { suspected } = state;
    const inversion = this.inversionOf(node);
    const stayed = suspected?.parent === inversion?.parent;
    if (!suspected || !inversion || !stayed) state.suspected = inversion;
    else if (isAfter(node.parentSeen, suspected.moments[0])) state.proven ??= inversion;
  }

  rankError(node: NodeRecord, now: Moment): void {
    const state = this.nodes.of(node);
    state.flagged++;
    keepFirst(state.firstFlagged, now);
  }

  findings(): CaptureFinding[] {
    const cases = this.nodes.all.flatMap(([node, { proven, flagged, firstFlagged }]) => {
      const standing = this.inversionOf(node);
      // A node that has not spoken since its parent's rank rose may simply not have caught up.
      const inversion =
        proven ?? (standing && isAfter(standing.moments[0], standing.moments[1]) ? standing : null);
      if (inversion) return [inversionCase(node, inversion, proven !== null)];
      return flagged >= LEAST_FLAGGED ? [flaggedCase(node, flagged, firstFlagged)] : [];
    });
    return findingOf(
      'rank-inconsistency',
      cases,
      (count) => `The ranks of ${count} nodes do not fit their parents’`,
    );
  }

  private inversionOf(node: NodeRecord): Inversion | null {
    const { parent, rank } = node.standing;
    const parentRank = parent?.standing.rank ?? null;
    if (!parent || rank === null || parentRank === null) return null;
    // Ranks are compared in whole steps (RFC 6550, 3.5.1).
    if (Math.floor(rank / this.rankStep) > Math.floor(parentRank / this.rankStep)) return null;
    const [own, parents] = [this.nodes.of(node), this.nodes.of(parent)];
    if (!own.dio || !parents.dio || own.version !== parents.version) return null;
    return { parent, rank, parentRank, moments: [own.dio, parents.dio] };
  }
}

function isAfter(moment: Moment | null, other: Moment): boolean {
  return moment !== null && moment.frame > other.frame;
}

const ADVICE =
  'A rank must be a whole step above the parent’s. If this lasts, the node misses its parent’s DIOs or its firmware is at fault; a global repair renews all ranks.';

function inversionCase(
  node: NodeRecord,
  { parent, rank, parentRank, moments }: Inversion,
  proven: boolean,
): Case {
  const doubt = proven ? '' : '; it may have changed its parent unheard';
  return {
    severity: proven ? 'warning' : 'info',
    message: `The rank of ${node.address} is not above its parent’s`,
    evidence: `${node.address} announced rank ${rank} at ${timeOf(moments[0])}, when its parent ${parent.address} had announced ${parentRank}${doubt}.`,
    advice: ADVICE,
    nodes: [node, parent],
    moments,
    weight: parentRank - rank,
  };
}

function flaggedCase(node: NodeRecord, flagged: number, moments: Moment[]): Case {
  return {
    severity: 'warning',
    message: `${node.address} forwards packets that met a wrong rank`,
    evidence: `${node.address} sent ${counted(flagged, 'packet')} with the rank-error flag set.`,
    advice: ADVICE,
    nodes: [node],
    moments,
    weight: flagged,
  };
}
