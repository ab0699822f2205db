import { LIMITS } from '../../../shared/limits';
import type { Parsed } from '../../wire/bytes';
import type { MacFrame } from '../../wire/ieee802154/frame';
import { MPX_GROUP, type PayloadIe } from '../../wire/ieee802154/payload-ie';
import { looksLikeEarlySixp, parseEarlySixp } from '../../wire/sixtop/early-draft';
import { parseSixp, SIXP_SUB_IDS, type SixpCommand, type SixpMessage } from '../../wire/sixtop/message';
import type { Trace } from '../../wire/trace';
import { RecentMap } from './recent-map';

/** An older answer is read again by its length alone. */
const ANSWERS_KEPT = 65_536;

/** Reads 6P, matching each answer with its request. */
export class SixpLayer {
  /** The latest request from one node to another. */
  private readonly requests = new RecentMap<string, { sequence: number; command: SixpCommand }>(
    4 * LIMITS.nodes,
  );
  /** By frame number. */
  private readonly answered = new RecentMap<number, SixpCommand>(ANSWERS_KEPT);
  private lateDraftSince = Infinity;
  private earlyDraft = false;

  /** Null if `ie` is not 6P. */
  read(
    mac: MacFrame,
    ie: PayloadIe,
    number: number,
    learning: boolean,
    trace?: Trace,
  ): Parsed<SixpMessage> | null {
    if (ie.type === 'mlme') return null;
    // Wi-SUN, the only user of MPX, always sends header IEs. The early drafts never did.
    const early =
      ie.type === 'other' &&
      ie.group === MPX_GROUP &&
      mac.headerIes.length === 0 &&
      looksLikeEarlySixp(ie.content);
    if (!early && !(ie.type === 'ietf' && SIXP_SUB_IDS.includes(ie.subId))) return null;

    const commandOf = (type: SixpMessage['type'], sequence: number): SixpCommand | null => {
      if (!learning) return this.answered.get(number) ?? null;
      const request = this.requests.get(pairOf(mac, type));
      return request?.sequence === sequence ? request.command : null;
    };
    trace?.open('6P');
    const parsed = early
      ? parseEarlySixp(ie.content, trace)
      : parseSixp(ie.content, { commandOf, lateDraft: this.lateDraftSince <= number }, trace);
    if (!parsed.ok) return parsed;

    const message = parsed.value;
    if (early && message.type !== 'request') message.command = commandOf(message.type, message.sequence);
    trace?.close(
      message.edition === 'rfc8480' ? message.type : `${message.type}, as in a draft before RFC 8480`,
    );
    if (learning) this.learn(mac, message, number);
    return parsed;
  }

  notes(): string[] {
    return [
      this.earlyDraft && 'The 6P in this capture follows an early draft, not RFC 8480, and is read as such.',
      this.lateDraftSince < Infinity &&
        `Frame ${this.lateDraftSince} ends a 6P list as draft 07 does, so from there on 6P codes are read as in that draft, not RFC 8480.`,
    ].filter((note) => note !== false);
  }

  private learn(mac: MacFrame, { edition, type, command, sequence }: SixpMessage, number: number): void {
    if (edition === 'early-draft') this.earlyDraft = true;
    if (edition === 'late-draft') this.lateDraftSince = Math.min(this.lateDraftSince, number);
    if (command === null) return;
    if (type === 'request') this.requests.set(pairOf(mac, type), { sequence, command });
    else this.answered.set(number, command);
  }
}

/** The requester, then the responder. */
function pairOf({ source, destination }: MacFrame, type: SixpMessage['type']): string {
  return (type === 'response' ? [destination, source] : [source, destination]).join(' ');
}
