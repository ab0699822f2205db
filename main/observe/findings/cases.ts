import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatCount } from '../../../shared/units';
import type { Moment } from '../clock';
import type { NodeRecord } from '../network/node';

/** One occurrence of a trouble. All the cases of a rule make one finding. */
export interface Case {
  severity: CaptureFinding['severity'];
  /** The finding's message, if this is the only case. */
  message: string;
  /** A sentence that names its subject. */
  evidence: string;
  advice: string;
  /** The main subject first. */
  nodes: NodeRecord[];
  moments: Moment[];
  /** When the map shows it best, if not at the first of `moments`. Null for the end of the capture. */
  atS?: number | null;
  /** The heaviest case is told first. */
  weight: number;
}

export const SEVERITIES: readonly CaptureFinding['severity'][] = ['error', 'warning', 'info'];
const CASES_TOLD = 3;
const FRAMES_PER_CASE = 6;
const FRAMES_PER_FINDING = 24;

export function findingOf(
  rule: string,
  cases: Case[],
  messageForMany: (count: string) => string,
): CaptureFinding[] {
  const sorted = cases.toSorted(
    (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || b.weight - a.weight,
  );
  const [worst] = sorted;
  if (!worst) return [];
  const told = sorted.slice(0, CASES_TOLD);
  const more =
    sorted.length > told.length ? [`And ${counted(sorted.length - told.length, 'more case')}.`] : [];
  const subjects = [
    ...sorted.flatMap(({ nodes }) => nodes.slice(0, 1)),
    ...sorted.flatMap(({ nodes }) => nodes),
  ];
  const frames = sorted.flatMap(({ moments }) => moments.slice(0, FRAMES_PER_CASE).map(({ frame }) => frame));
  return [
    {
      rule,
      severity: worst.severity,
      message: sorted.length === 1 ? worst.message : messageForMany(formatCount(sorted.length)),
      evidence: [...told.map(({ evidence }) => evidence), ...more].join(' '),
      advice: [...new Set(told.map(({ advice }) => advice))].join(' '),
      nodes: [...new Set(subjects)].map(({ address }) => address),
      flows: [],
      frames: [...new Set(frames)].slice(0, FRAMES_PER_FINDING).sort((a, b) => a - b),
      atS: worst.atS === undefined ? (worst.moments[0]?.atS ?? null) : worst.atS,
    },
  ];
}

/** Adds to a list that keeps its first few items. */
export function keepFirst<T>(list: T[], item: T, most = FRAMES_PER_CASE): void {
  if (list.length < most) list.push(item);
}

/** A moment of the capture, as the Packets view counts it. */
export function timeOf({ atS }: Pick<Moment, 'atS'>): string {
  return `${atS.toFixed(1)} s`;
}
