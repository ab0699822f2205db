import type { CaptureFinding, ObservedChannel } from '../../../shared/model/observed';
import { counted, formatCount, formatRatio, listed } from '../../../shared/units';
import type { Moment } from '../clock';
import type { LinkRecord } from '../network/node';
import type { Transmission } from '../network/repeats';
import { findingOf, keepFirst, type Case } from './cases';

const LEAST_ATTEMPTS = 30;
/** A bad channel fails this much more often than the same links do on the better half of the channels… */
const LEAST_EXCESS = 0.2;
/** …and by this many standard errors, since sixteen channels give chance sixteen tries. */
const LEAST_Z = 4;
/** A link is compared with itself only if it has used the better channels this often. */
const LEAST_REFERENCE_ATTEMPTS = 5;
/** Sub-GHz bands have hundreds of channels, and each link would keep a count for each. */
const CHANNELS_PER_LINK = 32;

interface Use {
  attempts: number;
  failures: number;
}

export interface BadChannel extends Use {
  channel: number;
  /** The failures that these attempts would have had on the better channels. */
  expected: number;
  first: Moment[];
}

function sumOf(uses: readonly (Use | undefined)[]): Use {
  const sum = { attempts: 0, failures: 0 };
  for (const use of uses) {
    sum.attempts += use?.attempts ?? 0;
    sum.failures += use?.failures ?? 0;
  }
  return sum;
}

function rateOf({ failures, attempts }: Use): number {
  return Math.min(1, failures / attempts);
}

/** How frames fare on each channel. */
export class Channels {
  private readonly channels = new Map<number, Use & { frames: number; first: Moment[] }>();
  private readonly links = new Map<LinkRecord, Map<number, Use>>();

  count(channel: number): void {
    const known = this.channels.get(channel);
    if (known) known.frames++;
    else this.channels.set(channel, { frames: 1, attempts: 0, failures: 0, first: [] });
  }

  attempt(link: LinkRecord, channel: number, previous: Transmission | null): void {
    this.add(link, channel, 'attempts');
    if (!previous || previous.channel === null || previous.answer === 'nack') return;
    this.add(link, previous.channel, 'failures');
    keepFirst(this.channels.get(previous.channel)?.first ?? [], previous.moment);
  }

  table(withRates: boolean): ObservedChannel[] {
    return [...this.channels]
      .sort(([a], [b]) => a - b)
      .map(([channel, use]) => ({
        ...{ channel, frames: use.frames, attempts: use.attempts },
        failureRate: use.attempts > 0 && withRates ? rateOf(use) : null,
      }));
  }

  /** Periodic traffic favours some channels, so each link is compared with itself, and a broken one is left out. */
  bad(isSound: (link: LinkRecord) => boolean): BadChannel[] {
    const links = [...this.links].flatMap(([link, uses]) => (isSound(link) ? [uses] : []));
    const judged = [...this.channels.keys()]
      .map((channel) => ({ channel, ...sumOf(links.map((uses) => uses.get(channel))) }))
      .filter(({ attempts }) => attempts >= LEAST_ATTEMPTS)
      .sort((a, b) => rateOf(a) - rateOf(b));
    const better = judged.splice(0, judged.length >> 1);
    const compared = links
      .map((uses) => ({ uses, reference: sumOf(better.map(({ channel }) => uses.get(channel))) }))
      .filter(({ reference }) => reference.attempts >= LEAST_REFERENCE_ATTEMPTS);

    const bad = judged.flatMap(({ channel }) => {
      const here = sumOf(compared.map(({ uses }) => uses.get(channel)));
      let [expected, variance] = [0, 0];
      for (const { uses, reference } of compared) {
        const use = uses.get(channel);
        if (!use) continue;
        const pooled = rateOf(sumOf([use, reference]));
        expected += use.attempts * rateOf(reference);
        variance += pooled * (1 - pooled) * use.attempts * (1 + use.attempts / reference.attempts);
      }
      const leastExcess = Math.max(LEAST_EXCESS * here.attempts, LEAST_Z * Math.sqrt(variance));
      if (here.attempts < LEAST_ATTEMPTS || here.failures - expected < leastExcess) return [];
      return [{ channel, ...here, expected, first: this.channels.get(channel)?.first ?? [] }];
    });
    return bad.sort((a, b) => a.channel - b.channel);
  }

  private add(link: LinkRecord, channel: number, what: keyof Use): void {
    const total = this.channels.get(channel);
    if (total) total[what]++;
    let uses = this.links.get(link);
    if (!uses) this.links.set(link, (uses = new Map<number, Use>()));
    let use = uses.get(channel);
    if (!use && uses.size < CHANNELS_PER_LINK) uses.set(channel, (use = { attempts: 0, failures: 0 }));
    if (use) use[what]++;
  }
}

/** The Wi-Fi channel, of the usual 1, 6 and 11, that covers each of ours. */
function wifiOver(channel: number): number | null {
  return [1, 6, 11].find((wifi) => channel >= wifi + 10 && channel <= wifi + 13) ?? null;
}

export function channelFindings(bad: readonly BadChannel[]): CaptureFinding[] {
  const numbers = bad.map(({ channel }) => String(channel));
  const wifi = [...new Set(bad.flatMap(({ channel }) => wifiOver(channel) ?? []))].map(String);
  const suspect = wifi.length > 0 ? `, such as Wi-Fi on channel ${listed(wifi)}` : '';
  const cases = bad.map((use): Case => {
    const { channel, attempts, failures, expected, first } = use;
    return {
      severity: 'warning',
      message: `Channel ${channel} loses ${formatRatio(rateOf(use))} of its frames`,
      evidence: `On channel ${channel}, ${formatCount(failures)} of ${counted(attempts, 'attempt')} had to be repeated, against ${formatRatio(expected / attempts)} on the better channels.`,
      advice: `Take ${listed(numbers, 8)} out of the hopping sequence, or find what transmits there${suspect}.`,
      nodes: [],
      moments: first,
      atS: null,
      weight: rateOf(use),
    };
  });
  return findingOf('bad-channel', cases, () => `Channels ${listed(numbers, 8)} lose many frames`);
}
