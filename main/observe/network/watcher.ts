import type { CaptureFinding } from '../../../shared/model/observed';
import type { SixpResult } from '../../wire/sixtop/message';
import type { Moment } from '../clock';
import type { Announcement } from './announcement';
import type { LinkRecord } from './link';
import type { NodeRecord } from './node';
import type { Transmission } from './repeats';

export type ControlKind = 'DIO' | 'DIS' | 'DAO' | 'Request' | 'Report';

/** `full` is a successful ADD that grants no cell. */
export type TransactionFailure = SixpResult | 'unanswered' | 'full';

/** A 6P transaction that has ended. */
export interface Transaction {
  initiator: NodeRecord;
  responder: NodeRecord;
  request: Moment;
  response: Moment | null;
  failure: TransactionFailure | null;
}

/** What the network tells those who look for trouble in it. Repeats of a message are not told. */
export interface NetworkEvents {
  /** It sent or answered a frame, or a packet of its own was relayed. */
  alive: (node: NodeRecord, now: Moment, channel: number | null) => void;
  /** A unicast transmission that asks for an answer. `previous` is the one that it repeats. */
  attempt: (link: LinkRecord, now: Moment, channel: number | null, previous: Transmission | null) => void;
  answer: (link: LinkRecord, now: Moment, refused: boolean, correctionUs: number | null) => void;
  /** Told each time that a frame shows the parent, whether or not it is `former`. */
  parent: (node: NodeRecord, now: Moment, former: NodeRecord | null) => void;
  /** It has shown that it is in the network. */
  joined: (node: NodeRecord, now: Moment) => void;
  /** It has shown that it is not. */
  left: (node: NodeRecord, now: Moment, sign: string) => void;
  announced: (node: NodeRecord, now: Moment, announcement: Announcement) => void;
  /** It forwarded a packet with RPL's rank-error flag. */
  rankError: (node: NodeRecord, now: Moment) => void;
  /** It made a control message, as against relaying one. */
  control: (node: NodeRecord, now: Moment, kind: ControlKind) => void;
  transaction: (transaction: Transaction) => void;
}

/** Looks for one kind of trouble. */
export interface Watcher extends Partial<NetworkEvents> {
  findings: (now: Moment) => CaptureFinding[];
}

/** Passes each event to the watchers that want it. */
export function eventsFor(watchers: readonly Watcher[]): NetworkEvents {
  const toAll = <Args extends unknown[]>(
    pick: (watcher: Watcher) => ((...args: Args) => void) | undefined,
  ): ((...args: Args) => void) => {
    const listeners = watchers.flatMap((watcher) => pick(watcher)?.bind(watcher) ?? []);
    return (...args) => {
      for (const listener of listeners) listener(...args);
    };
  };
  return {
    alive: toAll((watcher) => watcher.alive),
    attempt: toAll((watcher) => watcher.attempt),
    answer: toAll((watcher) => watcher.answer),
    parent: toAll((watcher) => watcher.parent),
    joined: toAll((watcher) => watcher.joined),
    left: toAll((watcher) => watcher.left),
    announced: toAll((watcher) => watcher.announced),
    rankError: toAll((watcher) => watcher.rankError),
    control: toAll((watcher) => watcher.control),
    transaction: toAll((watcher) => watcher.transaction),
  };
}
