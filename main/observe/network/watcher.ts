import type { CaptureFinding } from '../../../shared/model/observed';
import type { SixpResult } from '../../wire/sixtop/message';
import type { Moment } from '../clock';
import type { Announcement } from './announcement';
import type { LinkRecord, NodeRecord } from './node';
import type { Transmission } from './repeats';

export type ControlKind = 'DIO' | 'DIS' | 'DAO' | 'Request' | 'Report';

/** How a node shows that it is not in the network. */
export type Departure = 'solicited' | 'poisoned' | 'associating';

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
  left: (node: NodeRecord, now: Moment, sign: Departure) => void;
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
export class Watchers implements NetworkEvents {
  private readonly listeners = new Map<keyof NetworkEvents, unknown[]>();
  readonly alive = this.toAll('alive');
  readonly attempt = this.toAll('attempt');
  readonly answer = this.toAll('answer');
  readonly parent = this.toAll('parent');
  readonly joined = this.toAll('joined');
  readonly left = this.toAll('left');
  readonly announced = this.toAll('announced');
  readonly rankError = this.toAll('rankError');
  readonly control = this.toAll('control');
  readonly transaction = this.toAll('transaction');
  private readonly all: Watcher[] = [];

  add(...watchers: Watcher[]): void {
    this.all.push(...watchers);
    for (const [event, listeners] of this.listeners) {
      listeners.push(...watchers.flatMap((watcher) => watcher[event]?.bind(watcher) ?? []));
    }
  }

  findings(now: Moment): CaptureFinding[] {
    return this.all.flatMap((watcher) => watcher.findings(now));
  }

  private toAll<Event extends keyof NetworkEvents>(
    event: Event,
  ): (...args: Parameters<NetworkEvents[Event]>) => void {
    const listeners: ((...args: Parameters<NetworkEvents[Event]>) => void)[] = [];
    this.listeners.set(event, listeners);
    return (...args) => {
      for (const listener of listeners) listener(...args);
    };
  }
}
