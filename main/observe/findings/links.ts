import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatCount, formatRatio } from '../../../shared/units';
import type { Moment } from '../clock';
import type { LinkRecord } from '../network/link';
import type { NodeRecord } from '../network/node';
import type { Transmission } from '../network/repeats';
import type { TrafficFacts } from '../network/traffic';
import type { Watcher } from '../network/watcher';
import { findingOf, keepFirst, type Case } from './cases';
import type { Channels } from './channels';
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

interface Tally {
  attempts: number;
  originals: number;
  answers: number;
  /** Attempts that were repeated, though the receiver had not refused them. */
  failures: number;
  /** Of those, the ones that the receiver had acknowledged. */
  lostAnswers: number;
  refusals: number;
  firstFailures: Moment[];
  firstRefusals: Moment[];
}

/** Links that lose frames, work one way only, or end at a full queue. */
export class Links implements Watcher {
  private readonly records = new Map<LinkRecord, Tally>();

  /** A silent receiver and a bad channel are not the link's fault, so their losses are left out. */
  constructor(
    private readonly traffic: TrafficFacts,
    private readonly silence: Silence,
    private readonly channels: Channels,
  ) {}

  attempt(link: LinkRecord, now: Moment, _: number | null, previous: Transmission | null): void {
    const record = this.recordOf(link);
    record.attempts++;
    if (!previous) record.originals++;
    if (!previous || previous.answer === 'nack') return;
    record.failures++;
    if (previous.answer) record.lostAnswers++;
    if (record.firstFailures.length === 0) record.firstFailures.push(previous.moment);
    keepFirst(record.firstFailures, now);
  }

  answer(link: LinkRecord, now: Moment, refused: boolean): void {
    const record = this.recordOf(link);
    record.answers++;
    if (!refused) return;
    record.refusals++;
    keepFirst(record.firstRefusals, now);
  }

  /** The chance that an attempt succeeds, if enough were heard to tell. */
  deliveryOf(link: LinkRecord, now: Moment, leastAttempts: number): number | null {
    const record = this.records.get(link);
    if (!record || !this.traffic.repeatsAreRetries) return null;
    const { attempts, failures, answers, originals } = this.whileAwake(link, record, now);
    if (attempts < leastAttempts) return null;
    // A frame's last attempt is never repeated. If every frame went unanswered, those failed too.
    return answers === 0 && failures >= originals && this.traffic.hearsAnswers ? 0 : 1 - failures / attempts;
  }

  findings(now: Moment): CaptureFinding[] {
    const leastDelivery = LEAST_DELIVERY * (1 - this.channels.lostShare);
    const oneWay: Case[] = [];
    const lossy: Case[] = [];
    const full: Case[] = [];
    for (const [link, whole] of this.records) {
      const record = this.whileAwake(link, whole, now);
      const delivery = this.deliveryOf(link, now, LEAST_ATTEMPTS) ?? 1;
      const margin = LEAST_Z * Math.sqrt((leastDelivery * (1 - leastDelivery)) / record.attempts);
      const lopsided = this.oneWayCase(link, record);
      if (lopsided) oneWay.push(lopsided);
      else if (delivery < leastDelivery - margin) lossy.push(lossyCase(link, record, delivery));
      if (record.refusals >= Math.max(LEAST_REFUSALS, REFUSED_SHARE * record.attempts)) {
        full.push(refusalCase(link, record));
      }
    }
    return [
      ...findingOf('one-way-link', oneWay, (count) => `${count} links work in one direction only`),
      ...findingOf('lossy-link', lossy, (count) => `${count} links lose many frames`),
      ...findingOf('full-queue', full, (count) => `Frames are refused on ${count} links`),
    ];
  }

  private oneWayCase(link: LinkRecord, record: Tally): Case | null {
    const { from, to } = link;
    const { attempts, originals, answers, failures, lostAnswers } = record;
    const insisted =
      failures >= originals && attempts >= LEAST_ONE_WAY_ATTEMPTS && originals >= LEAST_ONE_WAY_FRAMES;
    if (!insisted || !this.traffic.hearsAnswers) return null;
    const found = (deaf: NodeRecord, unheard: NodeRecord, evidence: string): Case => ({
      severity: 'warning',
      message: `${deaf.address} does not hear ${unheard.address}, though ${unheard.address} hears it`,
      evidence,
      advice:
        'Compare the two nodes’ transmit power and antennas, and look for a source of noise beside the one that does not hear.',
      nodes: [from, to],
      moments: record.firstFailures,
      weight: attempts,
    });
    if (lostAnswers >= DEAD_SHARE * failures && this.traffic.repeatsAreRetries) {
      const evidence = `${from.address} repeated ${counted(lostAnswers, 'frame')} that ${to.address} had already acknowledged.`;
      return found(from, to, evidence);
    }
    const wayBack = to.links.get(from)?.totals;
    const hearsIt =
      from.standing.parent === to || (wayBack && (wayBack.acknowledged > 0 || wayBack.rssi !== null));
    if (answers > (1 - DEAD_SHARE) * originals || !hearsIt || to.totals.frames === 0) return null;
    const evidence = `${to.address} answered ${formatCount(answers)} of ${counted(attempts, 'attempt')} by ${from.address}, while it was itself on the air.`;
    return found(to, from, evidence);
  }

  private whileAwake({ from, to }: LinkRecord, record: Tally, now: Moment): Tally {
    const { calls, retries } = this.silence.callsInVain(from, to, now);
    return {
      ...record,
      attempts: record.attempts - calls,
      originals: record.originals - (calls - retries),
      failures: Math.max(0, record.failures - retries),
    };
  }

  private recordOf(link: LinkRecord): Tally {
    let record = this.records.get(link);
    if (!record) {
      record = {
        ...{ attempts: 0, originals: 0, answers: 0, failures: 0, lostAnswers: 0, refusals: 0 },
        ...{ firstFailures: [], firstRefusals: [] },
      };
      this.records.set(link, record);
    }
    return record;
  }
}

function lossyCase({ from, to, totals }: LinkRecord, record: Tally, delivery: number): Case {
  const strong = totals.rssi !== null && totals.rssi > STRONG_DBM;
  const signal = totals.rssi === null ? '' : `, at ${totals.rssi} dBm`;
  return {
    severity: 'warning',
    message: `The link from ${from.address} to ${to.address} delivers only ${formatRatio(delivery)}`,
    evidence: `${from.address} had to repeat ${formatCount(record.failures)} of ${counted(record.attempts, 'attempt')} to ${to.address}${signal}.`,
    advice: strong
      ? 'Where the signal is strong, suspect interference or collisions rather than distance.'
      : 'Shorten or clear the path, or add a repeater. If the nodes are close, suspect interference or collisions.',
    nodes: [from, to],
    moments: record.firstFailures,
    weight: record.failures,
  };
}

function refusalCase({ from, to }: LinkRecord, { refusals, attempts, firstRefusals }: Tally): Case {
  return {
    severity: 'warning',
    message: `${to.address} refuses frames from ${from.address}`,
    evidence: `${to.address} answered ${formatCount(refusals)} of ${counted(attempts, 'attempt')} by ${from.address} with a NACK.`,
    advice:
      'Its queue is full, or it has no route for them: give it more cells towards the root, or send less through it.',
    nodes: [to, from],
    moments: firstRefusals,
    weight: refusals,
  };
}
