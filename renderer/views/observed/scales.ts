import type { ObservedNode } from '../../../shared/model/observed';
import { counted, formatCount } from '../../../shared/units';
import { formatRssi } from '../../components/formats';
import { roundStep } from '../../components/round-step';
import { COLOUR_SCALES, falling, rising, wholePercent, type ColourScale } from '../network/colour-scales';

export type ObservedColourBy = 'hops' | 'rank' | 'retries' | 'traffic' | 'signal';

export interface ObservedScale extends ColourScale {
  figureOf: (node: ObservedNode) => number | null;
}

/** RPL's mark of a node that has left the network (RFC 6550, section 17). */
const INFINITE_RANK = 0xffff;

export function formatRank(rank: number | null): string {
  return rank === null ? '–' : rank === INFINITE_RANK ? 'infinite' : formatCount(rank);
}

/** For a figure with no fixed range: steps of a half, one, three and five times a round number near the median. */
function aboutMedian(figures: number[]): Pick<ColourScale, 'steps' | 'stepOf'> {
  const median = figures.toSorted((p, q) => p - q)[Math.floor(figures.length / 2)] ?? 0;
  const unit = roundStep(Math.max(2, median));
  const limits = [0.5, 1, 3, 5].map((times) => Math.ceil(times * unit));
  const compact = new Intl.NumberFormat('en-US', { notation: 'compact' });
  const steps = limits.map((limit) => `≥ ${compact.format(limit)}`);
  return { steps: [`< ${compact.format(Math.ceil(unit / 2))}`, ...steps], stepOf: rising(limits) };
}

export const RETRY_SCALE: ObservedScale = {
  label: 'Retries',
  title: 'Transmissions that are retries, %',
  steps: ['< 5', '5–15', '15–30', '30–50', '≥ 50'],
  stepOf: rising([0.05, 0.15, 0.3, 0.5]),
  format: wholePercent,
  figureOf: ({ retryRate }) => retryRate,
};

/** `nodes` are those of the whole capture, so that a colour means the same at every moment. */
export function observedScales(nodes: ObservedNode[]): Record<ObservedColourBy, ObservedScale> {
  return {
    hops: { ...COLOUR_SCALES.hops, figureOf: ({ root, hops }) => (root ? null : hops) },
    rank: {
      label: 'Rank',
      title: 'RPL rank',
      neutral: true,
      ...aboutMedian(nodes.flatMap(({ rank }) => (rank === null || rank === INFINITE_RANK ? [] : [rank]))),
      format: (rank) => `rank ${formatRank(rank)}`,
      figureOf: ({ rank }) => rank,
    },
    retries: RETRY_SCALE,
    traffic: {
      label: 'Traffic',
      title: 'Frames sent',
      neutral: true,
      ...aboutMedian(nodes.map(({ frames }) => frames).filter((frames) => frames > 0)),
      format: (frames) => counted(frames, 'frame'),
      figureOf: ({ frames }) => frames,
    },
    signal: {
      label: 'Signal',
      title: 'Signal at the sniffer, dBm',
      steps: ['≥ −60', '≥ −70', '≥ −80', '≥ −90', '< −90'],
      stepOf: falling([-60, -70, -80, -90]),
      format: formatRssi,
      figureOf: ({ rssi }) => rssi,
    },
  };
}
