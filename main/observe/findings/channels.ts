import type { CaptureFinding, ObservedChannel } from '../../../shared/model/observed';
import { counted, formatRatio, listed } from '../../../shared/units';
import type { Moment } from '../clock';
import type { LinkRecord } from '../network/link';
import type { Transmission } from '../network/repeats';
import type { TrafficFacts } from '../network/traffic';
import type { Watcher } from '../network/watcher';
import { findingOf, keepFirst, type Case } from './cases';

const LEAST_ATTEMPTS = 30;
/** A bad channel fails this much more often than the better half of the channels… */
const LEAST_EXCESS = 0.2;
/** …and by this many standard errors, since sixteen channels give chance sixteen tries. */
const LEAST_Z = 4;

interface Use {
  frames: number;
  attempts: number;
  failures: number;
  first: Moment[];
}

/** The Wi-Fi channel, of the usual 1, 6 and 11, that covers each of ours. */
function wifiOver(channel: number): number | null {
  return [1, 6, 11].find((wifi) => channel >= wifi + 10 && channel <= wifi + 13) ?? null;
}

/** Channels on which frames fail far more often than on the others. */
export class Channels implements Watcher {
  private readonly uses = new Map<number, Use>();

  constructor(private readonly traffic: TrafficFacts) {}

  count(channel: number): void {
    this.use(channel).frames++;
  }

  attempt(_: LinkRecord, __: Moment, channel: number | null, previous: Transmission | null): void {
    if (channel === null) return;
    this.use(channel).attempts++;
    if (!previous || previous.channel === null || previous.answer === 'nack') return;
    const use = this.use(previous.channel);
    use.failures++;
    keepFirst(use.first, previous.moment);
  }

  table(): ObservedChannel[] {
    return [...this.uses]
      .sort(([a], [b]) => a - b)
      .map(([channel, { frames, attempts, failures }]) => ({
        ...{ channel, frames, attempts },
        failureRate: attempts > 0 && this.traffic.repeatsAreRetries ? Math.min(1, failures / attempts) : null,
      }));
  }

  /** The share of all attempts that bad channels cost, which no link should be blamed for. */
  get lostShare(): number {
    const attempts = [...this.uses.values()].reduce((sum, use) => sum + use.attempts, 0);
    return (
      this.bad().reduce((sum, { use, usual }) => sum + use.failures - usual * use.attempts, 0) /
      (attempts || 1)
    );
  }

  findings(): CaptureFinding[] {
    const bad = this.bad();
    const names = listed(
      bad.map(({ channel }) => String(channel)),
      8,
    );
    const wifi = [...new Set(bad.flatMap(({ channel }) => wifiOver(channel) ?? []))].map(String);
    const suspect = wifi.length > 0 ? `, such as Wi-Fi on channel ${listed(wifi)}` : '';
    const cases = bad.map(({ channel, use, usual }): Case => ({
      severity: 'warning',
      message: `Channel ${channel} loses ${formatRatio(use.failures / use.attempts)} of its frames`,
      evidence: `On channel ${channel}, ${use.failures} of ${counted(use.attempts, 'attempt')} had to be repeated, against ${formatRatio(usual)} on the better channels.`,
      advice: `Take ${names} out of the hopping sequence, or find what transmits there${suspect}.`,
      nodes: [],
      moments: use.first,
      weight: use.failures / use.attempts,
    }));
    return findingOf('bad-channel', cases, () => `Channels ${names} lose many frames`);
  }

  private bad(): { channel: number; use: Use; usual: number }[] {
    const rateOf = ({ failures, attempts }: Use): number => Math.min(1, failures / attempts);
    const judged = [...this.uses]
      .filter(([, { attempts }]) => attempts >= LEAST_ATTEMPTS)
      .sort(([a], [b]) => a - b);
    if (judged.length < 2 || !this.traffic.repeatsAreRetries) return [];
    const better = judged
      .map(([, use]) => use)
      .sort((a, b) => rateOf(a) - rateOf(b))
      .slice(0, judged.length >> 1);
    const attempts = better.reduce((sum, use) => sum + use.attempts, 0);
    const failures = better.reduce((sum, use) => sum + use.failures, 0);
    const usual = failures / attempts;
    return judged.flatMap(([channel, use]) => {
      const pooled = (failures + use.failures) / (attempts + use.attempts);
      const error = Math.sqrt(pooled * (1 - pooled) * (1 / attempts + 1 / use.attempts));
      return rateOf(use) - usual >= Math.max(LEAST_EXCESS, LEAST_Z * error) ? [{ channel, use, usual }] : [];
    });
  }

  private use(channel: number): Use {
    let use = this.uses.get(channel);
    if (!use) this.uses.set(channel, (use = { frames: 0, attempts: 0, failures: 0, first: [] }));
    return use;
  }
}
