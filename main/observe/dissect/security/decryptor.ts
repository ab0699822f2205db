import type { Fault } from '../../../../shared/model/packets';
import type { Decoding } from '../../../../shared/model/sniffer';
import { counted } from '../../../../shared/units';
import { fromHex } from '../../../wire/bytes';
import type { CapturedFrame } from '../../../wire/captured-frame';
import { addressMode, LONG_ADDRESS } from '../../../wire/ieee802154/address';
import { CcmKey } from '../../../wire/ieee802154/ccm';
import { panOf, type MacFrame } from '../../../wire/ieee802154/frame';
import { nonceOf } from '../../../wire/ieee802154/seal';
import { encrypts, usesAsn, type Security } from '../../../wire/ieee802154/security';
import { tschOf } from '../../../wire/ieee802154/tsch';
import { RecentMap } from '../recent-map';
import { AddressBook, type Origin, type Sender } from './address-book';
import { SearchBudget } from './search-budget';
import { SlotClock } from './slot-clock';

/** A few milliseconds. It also keeps the chance that a wrong guess passes a 32-bit code below one in a million. */
const MAX_TRIALS = 2048;
const NETWORKS_KEPT = 64;

/** A secured frame, read up to its private part. */
export interface Sealed {
  frame: CapturedFrame;
  mac: MacFrame;
  security: Security;
  privateAt: number;
}

/** `clear` is empty for a frame that is only authenticated. */
export type Outcome = { clear: Uint8Array; asn: number | null; fault: null } | { clear: null; fault: Fault };

interface Guesses {
  keys: CcmKey[];
  /** Each group is tried over the whole window before the next. */
  senders: (() => Iterable<Sender>)[];
  asn: number;
  radius: number;
}

interface Fit {
  key: CcmKey;
  sender: Sender;
  asn: number;
  clear: Uint8Array;
}

function search(sealed: Sealed, guesses: Guesses, maxTrials: number): { fit: Fit | null; trials: number } {
  const { frame, mac, security, privateAt } = sealed;
  const micAt = frame.bytes.length - mac.mic.length;
  const open = frame.bytes.subarray(0, encrypts(security) ? privateAt : micAt);
  const ciphertext = frame.bytes.subarray(open.length, micAt);
  let trials = 0;
  for (const senders of guesses.senders) {
    for (let step = 0; step <= 2 * guesses.radius; step++) {
      const asn = guesses.asn + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
      if (asn < 0) continue;
      for (const sender of senders()) {
        const nonce = nonceOf(sender.bytes, security, asn);
        for (const key of guesses.keys) {
          const clear = key.unseal(nonce, open, ciphertext, mac.mic);
          if (clear) return { fit: { key, sender, asn, clear }, trials };
          if (++trials === maxTrials) return { fit: null, trials };
        }
      }
    }
  }
  return { fit: null, trials };
}

function failure(cause: Fault['cause'], detail: string): Outcome {
  return { clear: null, fault: { cause, detail } };
}

function success({ security }: Sealed, { clear, asn }: Fit): Outcome {
  return { clear, asn: usesAsn(security) ? asn : null, fault: null };
}

function keyName({ keyIndex }: Security): string {
  return keyIndex === null ? 'a key, and names no index' : `the key with index ${keyIndex}`;
}

/** The slot number, where the sniffer or the frame itself gives it. Any number serves a nonce that has none. */
function statedAsn({ frame, mac, security }: Sealed): number | null {
  return usesAsn(security) ? (tschOf(mac).asn ?? frame.asn) : 0;
}

/**
 * Finds the key and the nonce of secured frames. What it learns is dated by frame number, so that a frame that
 * is read again fails for the reason that it first did.
 */
export class Decryptor {
  private readonly keys: { key: CcmKey; index: number | undefined }[];
  private readonly keysByIndex = new Map<number | null, CcmKey[]>();
  /** By key index: the first frame that a key fitted, and the keys with the latest to fit first. */
  private readonly proven = new Map<number | null, { since: number; keys: CcmKey[] }>();
  private readonly book: AddressBook;
  private readonly budget = new SearchBudget();
  private readonly clocks = new RecentMap<number | null, SlotClock>(NETWORKS_KEPT);
  private latestClock: SlotClock | undefined;
  private firstBeacon = Infinity;
  private readonly counts = { estimated: 0, unverifiable: 0, unverified: 0 };

  constructor({ keys, addresses }: Decoding) {
    this.keys = keys.map(({ hex, index }) => ({ key: new CcmKey(fromHex(hex)), index }));
    this.book = new AddressBook(addresses);
  }

  /** Takes addresses and the slot number from any sound frame. */
  learn(frame: CapturedFrame, mac: MacFrame): void {
    if (this.keys.length === 0) return;
    this.book.learn(mac, frame.number);
    if (mac.type !== 'beacon') return;
    const { asn, timeslotUs } = tschOf(mac);
    if (asn === null) return;
    const anchor = { asn, timeUs: frame.timeUs };
    const clock = this.clocks.get(panOf(mac)) ?? new SlotClock(anchor);
    clock.announce(timeslotUs);
    clock.anchor(anchor);
    this.clocks.set(panOf(mac), clock);
    this.latestClock = clock;
    this.firstBeacon = Math.min(this.firstBeacon, frame.number);
  }

  /** Call in the order of the capture. */
  open(sealed: Sealed): Outcome {
    const { frame, mac, security } = sealed;
    const keys = this.keysFor(security);
    if (keys.length === 0) return this.explainFailure(sealed);
    const origin = this.book.originOf(mac);
    const stated = statedAsn(sealed);
    const clock = stated === null ? (this.clocks.get(origin.pan) ?? this.latestClock) : undefined;
    const window = stated === null ? clock?.estimate(frame.timeUs) : { asn: stated, radius: 0 };
    const fit = window && this.find(sealed, origin, keys, window.asn, window.radius);
    if (!fit) {
      if (!mac.ciphertext) this.counts.unverified++;
      return this.explainFailure(sealed);
    }
    if (mac.mic.length === 0) this.counts.unverifiable++;
    else {
      this.prove(security, fit.key, frame.number);
      this.book.confirm(mac, origin, fit.sender, frame.number);
      clock?.anchor({ asn: fit.asn, timeUs: frame.timeUs });
      if (clock) this.counts.estimated++;
    }
    return success(sealed, fit);
  }

  /** For an earlier frame, with the slot number that opened it, if one did. Changes nothing. */
  reopen(sealed: Sealed, recalledAsn: number | null): Outcome {
    const { frame, mac, security } = sealed;
    const keys = this.keysFor(security);
    const asn = statedAsn(sealed) ?? recalledAsn;
    if (keys.length === 0 || asn === null) return this.explainFailure(sealed);
    const origin = { address: mac.source, pan: panOf(mac) };
    const likely = this.book.likely(origin, usesAsn(security), frame.number, false);
    const senders = [mac.source === null ? () => this.book.earlierAcknowledgers() : () => likely];
    const fit =
      mac.mic.length === 0
        ? this.assume(sealed, likely, keys, asn)
        : search(sealed, { keys, senders, asn, radius: 0 }, frame.fcs === 'bad' ? 1 : MAX_TRIALS).fit;
    return fit ? success(sealed, fit) : this.explainFailure(sealed);
  }

  notes(): string[] {
    const { estimated, unverifiable, unverified } = this.counts;
    return [
      estimated > 0 &&
        `The slot number of ${counted(estimated, 'secured frame')} was worked out from enhanced beacons and the time.`,
      unverifiable > 0 &&
        `Nothing shows that the key is right for ${counted(unverifiable, 'frame')} with no integrity code.`,
      unverified > 0 &&
        `The integrity code of ${counted(unverified, 'frame')} sent in the clear could not be confirmed with the keys given.`,
    ].filter((note) => note !== false);
  }

  /** Those given with the frame's index, then those given with none. */
  private keysFor({ level, keyIndex }: Security): CcmKey[] {
    if (level === null) return [];
    let keys = this.keysByIndex.get(keyIndex);
    if (!keys) {
      const named = this.keys.filter(({ index }) => index !== undefined && index === (keyIndex ?? index));
      keys = [...named, ...this.keys.filter(({ index }) => index === undefined)].map(({ key }) => key);
      this.keysByIndex.set(keyIndex, keys);
    }
    return keys;
  }

  private find(sealed: Sealed, origin: Origin, keys: CcmKey[], asn: number, radius: number): Fit | null {
    const { frame, mac, security } = sealed;
    const likely = this.book.likely(origin, usesAsn(security), frame.number, true);
    if (mac.mic.length === 0) return radius === 0 ? this.assume(sealed, likely, keys, asn) : null;

    const senders = [(): Iterable<Sender> => likely];
    if (addressMode(mac.source) !== LONG_ADDRESS) senders.push(() => this.book.others());
    const guesses = { keys: this.proven.get(security.keyIndex)?.keys ?? keys, senders, asn, radius };
    const name = `${origin.address ?? ''} ${mac.type} ${security.keyIndex ?? ''}`;
    const thorough = this.budget.allows(name);
    const { fit, trials } = search(sealed, guesses, thorough ? MAX_TRIALS : 1);
    if (fit) this.budget.succeeded(name);
    else if (thorough && trials > 1) this.budget.searchFailed(name, trials);
    return fit;
  }

  /** At level 4 every guess passes, so only the plainest one is made. */
  private assume(sealed: Sealed, likely: Sender[], keys: CcmKey[], asn: number): Fit | null {
    const sender = sealed.mac.source === null ? undefined : (likely[0] ?? this.book.soleGiven);
    return sender ? search(sealed, { keys, senders: [() => [sender]], asn, radius: 0 }, 1).fit : null;
  }

  private prove(security: Security, key: CcmKey, number: number): void {
    const proof = this.proven.get(security.keyIndex);
    if (proof?.keys[0] === key) return;
    const keys = [key, ...this.keysFor(security).filter((other) => other !== key)];
    this.proven.set(security.keyIndex, { since: proof?.since ?? number, keys });
  }

  private explainFailure(sealed: Sealed): Outcome {
    const { frame, mac, security } = sealed;
    if (security.level === null) {
      return failure('unsupported-security', 'It uses a security suite of IEEE 802.15.4-2003.');
    }
    const keys = this.keysFor(security).length;
    if (keys === 0) {
      const others = this.keys.length > 0 ? ' The keys given have other indexes.' : '';
      return failure('missing-key', `It needs ${keyName(security)}.${others}`);
    }
    const estimated = statedAsn(sealed) === null;
    if (estimated && (this.firstBeacon > frame.number || mac.mic.length === 0)) {
      const lack =
        mac.mic.length === 0
          ? 'it has no integrity code to test a guess by'
          : 'no enhanced beacon came before it';
      return failure('missing-asn', `It needs the slot number (ASN): the sniffer gave none, and ${lack}.`);
    }

    const keyFitsOthers = (this.proven.get(security.keyIndex)?.since ?? Infinity) < frame.number;
    if (mac.source === null && (keyFitsOthers || mac.mic.length === 0)) {
      return failure('missing-address', 'It names no sender, and no known long address fits.');
    }
    if (mac.source !== null && addressMode(mac.source) !== LONG_ADDRESS) {
      // The short form of the TSCH nonce needs no long address, so there the key is the first suspect.
      const standard = usesAsn(security) && !keyFitsOthers;
      const origin = { address: mac.source, pan: panOf(mac) };
      if (this.book.likely(origin, standard, frame.number, false).length === 0) {
        const doubt = keyFitsOthers ? '' : ' If it was given, the key is wrong.';
        return failure('missing-address', `It needs the long address of ${mac.source}.${doubt}`);
      }
    }
    if (estimated && keyFitsOthers) {
      return failure(
        'missing-asn',
        'The key fits other frames, but no slot number (ASN) near the estimate fits this one. Its timestamp is far off, or it is damaged.',
      );
    }
    const tried = keys === 1 ? 'The key given does not fit' : `None of the ${keys} keys given fits`;
    const doubt = keyFitsOthers
      ? ' Earlier frames were opened: the key has changed, or this one is damaged.'
      : '';
    return failure('wrong-key', `It needs ${keyName(security)}. ${tried}.${doubt}`);
  }
}
