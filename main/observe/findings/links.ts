import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatCount, formatRatio } from '../../../shared/units';
import type { Moment } from '../clock';
import type { LinkRecord, NodeRecord } from '../network/node';
import type { Transmission } from '../network/repeats';
import type { TrafficFacts } from '../network/traffic';
import type { Watcher } from '../network/watcher';
import { findingOf, timeOf, type Case } from './cases';
import { channelFindings, type Channels } from './channels';
import { LinkHistory, type Spell, type Tally } from './link-history';
import type { Silence } from './silence';

/** SmartMesh IP's health rule: a link that delivers under 70 % after 30 packets is suspect… */
const LEAST_ATTEMPTS = 30;
const LEAST_DELIVERY = 0.7;
/** …of interference, if its signal is above this. */
const STRONG_DBM = -70;
/** Among hundreds of links some fall short by chance, so it must be by this many standard errors. */
const LEAST_Z = 1.5;
/** A link is one-way if one direction fails this often while the other works. */
const DEAD_SHARE = 0.9;
const LEAST_ONE_WAY_ATTEMPTS = 12;
const LEAST_ONE_WAY_FRAMES = 2;
const LEAST_REFUSALS = 10;
const REFUSED_SHARE = 0.1;

/** Links and channels that lose frames, links that work one way only, and full queues. */
export class Links implements Watcher {
  private readonly histories = new Map<LinkRecord, LinkHistory>();

  /** A silent receiver and a bad channel are not the link's fault, so their losses are left out. */
  constructor(
    private readonly traffic: TrafficFacts,
    private readonly silence: Silence,
    private readonly channels: Channels,
  ) {}

  attempt(link: LinkRecord, now: Moment, channel: number | null, previous: Transmission | null): void {
    let history = this.histories.get(link);
    if (!history) this.histories.set(link, (history = new LinkHistory()));
    history.attempt(now, previous);
    if (channel !== null) this.channels.attempt(link, channel, previous);
  }

  answer(link: LinkRecord, now: Moment, refused: boolean): void {
    this.histories.get(link)?.answer(now, refused);
  }

  /** The chance that an attempt succeeds, if enough were heard to tell. */
  deliveryOf(link: LinkRecord, now: Moment, leastAttempts: number): number | null {
    const [tally] = this.talliesOf(link, now);
    return tally && tally.attempts >= leastAttempts && this.traffic.repeatsAreRetries
      ? this.deliveryIn(tally)
      : null;
  }

  findings(now: Moment): CaptureFinding[] {
    const { repeatsAreRetries } = this.traffic;
    const links = [...this.histories].map(([link, history]) => {
      const tallies = this.talliesOf(link, now);
      return {
        link,
        history,
        tallies,
        oneWay: tallies.flatMap((tally) => this.oneWayCase(link, tally) ?? [])[0],
      };
    });
    const sound = new Set(
      links.flatMap(({ link, history, tallies, oneWay }) =>
        oneWay || tallies[0]?.attempts !== history.whole.attempts ? [] : [link],
      ),
    );
    const badChannels = repeatsAreRetries ? this.channels.bad((link) => sound.has(link)) : [];
    const attempts = links.reduce((sum, { history }) => sum + history.whole.attempts, 0);
    const lostShare = badChannels.reduce(
      (sum, { failures, expected }) => sum + (failures - expected) / attempts,
      0,
    );
    const lossy = links.flatMap(({ link, tallies, oneWay }) => {
      // A channel that is bad for a while makes a bad spell on every link.
      const judged =
        oneWay || !repeatsAreRetries ? [] : tallies.slice(0, badChannels.length > 0 ? 1 : undefined);
      const bad = judged.filter((tally) => this.fallsShort(tally, LEAST_DELIVERY * (1 - lostShare)));
      // A spell that holds most of the link's attempts is no spell.
      const told = bad.find((tally) => tally.attempts < (bad[0]?.attempts ?? 0) / 2) ?? bad[0];
      return told ? [this.lossyCase(link, told)] : [];
    });
    const full = links.flatMap(({ link, history }) =>
      history.refusals >= Math.max(LEAST_REFUSALS, REFUSED_SHARE * history.whole.attempts)
        ? [refusalCase(link, history)]
        : [],
    );
    const oneWay = links.flatMap((link) => link.oneWay ?? []);
    return [
      ...findingOf('one-way-link', oneWay, (count) => `${count} links work in one direction only`),
      ...findingOf('lossy-link', lossy, (count) => `${count} links lose many frames`),
      ...findingOf('full-queue', full, (count) => `Frames are refused on ${count} links`),
      ...channelFindings(badChannels),
    ];
  }

  /** The whole capture and then the bad spells, without the times when the receiver was silent. */
  private talliesOf(link: LinkRecord, now: Moment): (Tally | Spell)[] {
    const history = this.histories.get(link);
    if (!history) return [];
    const { whole, spells } = history;
    const { calls, retries } = this.silence.callsInVain(link.from, link.to, now);
    const awake = {
      ...whole,
      attempts: whole.attempts - calls,
      originals: whole.originals - (calls - retries),
      failures: Math.max(0, whole.failures - retries),
    };
    // Calls to a node that was never there are all in vain, and make no spell.
    if (link.to.totals.frames === 0 && calls > 0) return [awake];
    return [
      awake,
      ...spells.filter(({ from, to }) => !this.silence.wasSilent(link.to, from.atS, to.atS, now)),
    ];
  }

  private deliveryIn({ attempts, failures, answers, originals }: Tally): number {
    // A frame's last attempt is never repeated. If every frame went unanswered, those failed too.
    return answers === 0 && failures >= originals && this.traffic.hearsAnswers ? 0 : 1 - failures / attempts;
  }

  private fallsShort(tally: Tally, least: number): boolean {
    const margin = LEAST_Z * Math.sqrt((least * (1 - least)) / tally.attempts);
    return tally.attempts >= LEAST_ATTEMPTS && this.deliveryIn(tally) < least - margin;
  }

  private oneWayCase({ from, to }: LinkRecord, tally: Tally | Spell): Case | null {
    const { attempts, originals, answers, failures, lostAnswers } = tally;
    const insisted =
      failures >= originals && attempts >= LEAST_ONE_WAY_ATTEMPTS && originals >= LEAST_ONE_WAY_FRAMES;
    if (!insisted || !this.traffic.hearsAnswers) return null;
    const found = (deaf: NodeRecord, unheard: NodeRecord, evidence: string): Case => ({
      severity: 'warning',
      message: `${deaf.address} does not hear ${unheard.address}, though ${unheard.address} hears it`,
      evidence: `${evidence}${spanOf(tally)}.`,
      advice:
        'Compare the two nodes’ transmit power and antennas, and look for a source of noise beside the one that does not hear.',
      nodes: [from, to],
      moments: tally.firstFailures,
      atS: 'to' in tally ? tally.to.atS : null,
      weight: attempts,
    });
    if (lostAnswers >= DEAD_SHARE * failures && this.traffic.repeatsAreRetries) {
      const evidence = `${from.address} repeated ${counted(lostAnswers, 'frame')} that ${to.address} had already acknowledged`;
      return found(from, to, evidence);
    }
    const wayBack = to.links.get(from)?.totals;
    const hearsIt =
      from.standing.parent === to || (wayBack && (wayBack.acknowledged > 0 || wayBack.rssi !== null));
    const onAir = (to.totals.lastS ?? -Infinity) > (tally.firstFailures[0]?.atS ?? 0);
    if (answers > (1 - DEAD_SHARE) * originals || !hearsIt || !onAir) return null;
    const evidence = `${to.address} was on the air, yet answered ${formatCount(answers)} of ${counted(attempts, 'attempt')} by ${from.address}`;
    return found(to, from, evidence);
  }

  private lossyCase({ from, to, totals }: LinkRecord, tally: Tally | Spell): Case {
    const strong = totals.rssi !== null && totals.rssi > STRONG_DBM;
    const signal = totals.rssi === null ? '' : `, at ${totals.rssi} dBm`;
    // With no acknowledgements, the last attempt of a frame may have failed too.
    const share = `${this.traffic.hearsAnswers ? 'only' : 'at most'} ${formatRatio(this.deliveryIn(tally))}`;
    return {
      severity: 'warning',
      message: `The link from ${from.address} to ${to.address} ${'from' in tally ? `delivered ${share} for a while` : `delivers ${share}`}`,
      evidence: `${from.address} had to repeat ${formatCount(tally.failures)} of ${counted(tally.attempts, 'attempt')} to ${to.address}${spanOf(tally)}${signal}.`,
      advice: strong
        ? 'Where the signal is strong, suspect interference or collisions rather than distance.'
        : 'Shorten or clear the path, or add a repeater. If the nodes are close, suspect interference or collisions.',
      nodes: [from, to],
      moments: tally.firstFailures,
      atS: 'to' in tally ? tally.to.atS : null,
      weight: tally.failures,
    };
  }
}

function spanOf(tally: Tally | Spell): string {
  return 'from' in tally ? ` between ${timeOf(tally.from)} and ${timeOf(tally.to)}` : '';
}

function refusalCase({ from, to }: LinkRecord, { refusals, whole, firstRefusals }: LinkHistory): Case {
  return {
    severity: 'warning',
    message: `${to.address} refuses frames from ${from.address}`,
    evidence: `${to.address} answered ${formatCount(refusals)} of ${counted(whole.attempts, 'attempt')} by ${from.address} with a NACK.`,
    advice:
      'Its queue is full, or it has no route for them: give it more cells towards the root, or send less through it.',
    nodes: [to, from],
    moments: firstRefusals,
    atS: null,
    weight: refusals,
  };
}
