import type { NodeId } from '../../../shared/model/fields';
import { REMOVAL_PART, type SliceReceipt } from '../../wire/sdn-wise/config';
import type { OpenPathTsch } from '../../wire/sdn-wise/open-path';

/** Packets that may be on their way at once. More would only collide in the shared slots. */
const WINDOW = 4;
/** In shared slots: the wait for a receipt, which is twice as long on a later attempt. Each hop is travelled out and back. */
const TIMEOUT_SLOTS = { fixed: 16, perHop: 8 };
/** Backoff makes a hop's time grow with the square of its attempts, until the MAC gives up. */
const SLOWEST_HOP = 8;
/** A packet that keeps getting lost rests between attempts: twice as long each time, up to this many timeouts. */
const LONGEST_REST = 32;
/** A slice that stays behind costs only idle listening, so its removal is not pressed for ever. */
const MOST_REMOVAL_ATTEMPTS = 4;
/** While the network forms, air time is cheap and everything waits for the last slice. */
const EAGER_ATTEMPTS = { forming: 10, service: 2 };

/** A packet that is sent again until its receipt comes. */
export interface Errand extends SliceReceipt {
  body: OpenPathTsch;
  /** Lower goes first. */
  rank: number;
}

interface Pending extends Errand {
  attempts: number;
  flight: { route: NodeId[]; timeoutMs: number } | null;
  restsUntilMs: number;
}

export interface Courier {
  /** Sends a packet and returns the route taken to its first node; null if there is none. */
  send: (body: OpenPathTsch) => NodeId[] | null;
  onOutcome: (route: NodeId[], delivered: boolean) => void;
  /** The attempts that each hop of a path should take. */
  attemptsAlong: (path: readonly NodeId[]) => number[];
}

/** Paces OpenPathTSCH packets into the mesh, and resends those that were lost. */
export class Outbox {
  private pending: Pending[] = [];

  constructor(private readonly courier: Courier) {}

  /** When `pump` next has something to do. */
  nextDeadlineMs(nowMs: number): number {
    const deadlineOf = ({ flight, restsUntilMs }: Pending): number =>
      flight?.timeoutMs ?? (restsUntilMs > nowMs ? restsUntilMs : Infinity);
    return this.pending.reduce((soonest, errand) => Math.min(soonest, deadlineOf(errand)), Infinity);
  }

  /** A node that seemed to be gone is back, so what has to pass it need rest no longer. */
  hurry(node: NodeId): void {
    for (const errand of this.pending) if (errand.body.path.includes(node)) errand.restsUntilMs = 0;
  }

  /** Some slice is on its way that has not been lost too often yet. */
  get isHopeful(): boolean {
    return this.pending.some(
      ({ part, attempts, flight }) => flight && part !== REMOVAL_PART && attempts <= EAGER_ATTEMPTS.forming,
    );
  }

  add(errand: Errand): void {
    this.pending.push({ ...errand, attempts: 0, flight: null, restsUntilMs: 0 });
  }

  cancel(label: number): void {
    this.pending = this.pending.filter((errand) => errand.label !== label);
  }

  isInstalling(label: number): boolean {
    return this.pending.some((errand) => errand.label === label && errand.part !== REMOVAL_PART);
  }

  /** The most times that any part of a slice has been sent in vain. */
  failures(label: number): number {
    const own = this.pending.filter((errand) => errand.label === label);
    return Math.max(0, ...own.map(({ attempts, flight }) => attempts - (flight ? 1 : 0)));
  }

  /** Returns false for a receipt that nothing was waiting for. */
  confirm(from: NodeId, { label, part }: SliceReceipt): boolean {
    const done = this.pending.find(
      (errand) => errand.label === label && errand.part === part && errand.body.path.at(-1) === from,
    );
    if (done?.flight) this.courier.onOutcome(done.flight.route, true);
    this.pending = this.pending.filter((errand) => errand !== done);
    return done !== undefined;
  }

  /**
   * Expires what is overdue and fills the window. `sharedSlotMs` is the time from one shared slot to the next.
   */
  pump(nowMs: number, sharedSlotMs: number, phase: 'forming' | 'service'): void {
    for (const errand of this.pending) {
      if (!errand.flight || errand.flight.timeoutMs > nowMs) continue;
      this.courier.onOutcome(errand.flight.route, false);
      errand.flight = null;
    }
    this.pending = this.pending.filter(
      ({ part, attempts, flight }) =>
        flight !== null || part !== REMOVAL_PART || attempts < MOST_REMOVAL_ATTEMPTS,
    );

    let room = WINDOW - this.pending.filter(({ flight }) => flight).length;
    const ready =
      room > 0 ? this.pending.filter(({ flight, restsUntilMs }) => !flight && restsUntilMs <= nowMs) : [];
    // What keeps failing steps back, so that a dead route cannot hold up the rest.
    const lateness = ({ rank, attempts }: Pending): number => rank + Math.max(0, attempts - 1);
    for (const errand of ready.sort((a, b) => lateness(a) - lateness(b))) {
      const route = this.courier.send(errand.body);
      if (!route) continue;
      const hops = this.courier
        .attemptsAlong([...route, ...errand.body.path.slice(1)])
        .reduce((sum, attempts) => sum + Math.min(attempts ** 2, SLOWEST_HOP), 0);
      const patience = ++errand.attempts > 1 ? 2 : 1;
      const waitMs = patience * (TIMEOUT_SLOTS.fixed + TIMEOUT_SLOTS.perHop * hops) * sharedSlotMs;
      errand.flight = { route, timeoutMs: nowMs + waitMs };
      errand.restsUntilMs =
        nowMs + waitMs * Math.min(LONGEST_REST, 2 ** (errand.attempts - EAGER_ATTEMPTS[phase]));
      if (--room === 0) break;
    }
  }
}
