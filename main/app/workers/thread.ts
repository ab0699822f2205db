import { createBirpc, type BirpcReturn } from 'birpc';
import type { MessagePort, Worker } from 'node:worker_threads';
import { Failure, reportFailure } from '../failure';

/** Both ends of the typed link to a worker thread. */

export type WorkerName = 'job-worker' | 'run-worker' | 'capture-worker';
export type WorkerHandle = Pick<Worker, 'postMessage' | 'on' | 'terminate'>;
export type StartWorker = (name: WorkerName) => WorkerHandle;

/** Rejects the calls that were waiting when their thread was ended on purpose. */
export class Cancelled extends Failure {
  constructor() {
    super('The work was cancelled.');
  }
}

/** birpc puts a failed call's error in `e`. A structured clone would lose its class, so it crosses as text. */
interface Envelope {
  e?: unknown;
}

export class Thread<Calls extends object, Events extends object> {
  private readonly rpc: BirpcReturn<Calls, Events, false>;
  private ended = false;

  /** `onDeath` hears of a worker that stops by itself. Waiting calls reject with the same failure. */
  constructor(
    private readonly worker: WorkerHandle,
    events: Events,
    onDeath?: (failure: Failure) => void,
  ) {
    this.rpc = createBirpc<Calls, Events, false>(events, {
      post: (message) => {
        worker.postMessage(message);
      },
      // Returns nothing: birpc would await a result, and miss an `end` that came in the meantime.
      on: (listener) => {
        worker.on('message', (message) => {
          if (!this.ended) listener(message);
        });
      },
      deserialize: (message: Envelope) =>
        typeof message.e === 'string' ? { ...message, e: new Failure(message.e) } : message,
      timeout: -1,
      proxify: false,
    });
    const die = (cause: string): void => {
      if (this.ended) return;
      const failure = new Failure(`A background task stopped unexpectedly: ${cause}`);
      this.end(failure);
      onDeath?.(failure);
    };
    worker.on('error', (error) => {
      die(error.message);
    });
    worker.on('exit', (status) => {
      die(`it ended with status ${status}`);
    });
  }

  get alive(): boolean {
    return !this.ended;
  }

  get call(): BirpcReturn<Calls, Events, false>['$call'] {
    return this.rpc.$call;
  }

  /** Stops the worker wherever it is, which is the only way to interrupt synchronous work. */
  end(reason: Failure = new Cancelled()): void {
    if (this.ended) return;
    this.ended = true;
    this.rpc.$close(reason);
    void this.worker.terminate();
  }
}

export type Notify<Events extends object> = BirpcReturn<Events, object, false>['$callEvent'];

/** The worker's end: answers `calls`, and returns the way to send events back. */
export function answerCalls<Events extends object>(port: MessagePort, calls: object): Notify<Events> {
  return createBirpc<Events, object, false>(calls, {
    post: (message) => {
      port.postMessage(message);
    },
    on: (listener) => port.on('message', listener),
    serialize: (message: Envelope) => (message.e ? { ...message, e: reportFailure(message.e) } : message),
    proxify: false,
  }).$callEvent;
}
