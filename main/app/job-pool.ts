import type { JobEvents, Jobs } from './workers/jobs';
import { Cancelled, Thread, type StartWorker } from './workers/thread';

type JobThread = Thread<Jobs, JobEvents>;

interface Hand {
  thread: JobThread;
  onProgress?: ((fraction: number) => void) | undefined;
}

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** Gives each job a thread to itself. One thread is kept warm, as every edit asks for a new plan. */
export class JobPool {
  private spare: Hand | null = null;
  private readonly busy = new Set<Hand>();
  private closed = false;

  constructor(private readonly startWorker: StartWorker) {}

  /** Rejects with `Cancelled` if the signal fires or the pool closes first. */
  async run<Result>(
    job: (call: JobThread['call']) => Promise<Result>,
    { signal, onProgress }: JobOptions = {},
  ): Promise<Result> {
    if (this.closed || signal?.aborted) throw new Cancelled();
    const hand = this.take();
    hand.onProgress = onProgress;
    const cancel = (): void => {
      hand.thread.end();
    };
    signal?.addEventListener('abort', cancel);
    try {
      return await job(hand.thread.call);
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.busy.delete(hand);
      if (this.spare?.thread.alive) hand.thread.end();
      else this.spare = hand;
    }
  }

  close(): void {
    this.closed = true;
    for (const hand of [...this.busy, this.spare]) hand?.thread.end();
  }

  private take(): Hand {
    const hand = this.spare?.thread.alive ? this.spare : this.hire();
    this.spare = null;
    this.busy.add(hand);
    return hand;
  }

  private hire(): Hand {
    const hand: Hand = {
      thread: new Thread(this.startWorker('job-worker'), {
        progress: (fraction) => hand.onProgress?.(fraction),
      }),
    };
    return hand;
  }
}
