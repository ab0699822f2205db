import { InputError } from '../../../shared/input-error';
import type { Checked, JobEvents, Jobs } from '../workers/jobs';
import { Cancelled, Thread, type StartWorker } from '../workers/thread';

type Call = Thread<Jobs, JobEvents>['call'];

interface Hand {
  thread: Thread<Jobs, JobEvents>;
  /** How far its present job has come. */
  fraction: number;
}

/** Throws here the input error that a worker met. */
export function accepted<Value>(answer: Checked<Value>): Value {
  if ('fault' in answer) throw new InputError(answer.fault);
  return answer.value;
}

/** The threads of one comparison. They start when there is work for them, and stay until `end`. */
export class Crew {
  private readonly hands: Hand[] = [];
  private ended = false;
  private onStep = (): void => undefined;

  constructor(
    private readonly startWorker: StartWorker,
    private readonly size: number,
  ) {}

  /** Each thread takes the next item as it falls free. The results are in the order of the items. */
  async map<Item, Result>(
    items: readonly Item[],
    job: (call: Call, item: Item) => Promise<Result>,
    onProgress?: (done: number, underWay: number) => void,
  ): Promise<Result[]> {
    if (this.ended) throw new Cancelled();
    while (this.hands.length < Math.min(this.size, items.length)) this.hands.push(this.hire());
    const results: Result[] = [];
    const queue = items.entries();
    let done = 0;
    this.onStep = () =>
      onProgress?.(
        done,
        this.hands.reduce((sum, { fraction }) => sum + fraction, 0),
      );
    await Promise.all(
      this.hands.map(async (hand) => {
        for (const [i, item] of queue) {
          results[i] = await job(hand.thread.call, item);
          if (this.ended) throw new Cancelled();
          hand.fraction = 0;
          done++;
          this.onStep();
        }
      }),
    );
    return results;
  }

  /** What is under way rejects with `Cancelled`. */
  end(): void {
    this.ended = true;
    for (const { thread } of this.hands) thread.end();
  }

  private hire(): Hand {
    const hand: Hand = {
      fraction: 0,
      thread: new Thread(this.startWorker('job-worker'), {
        progress: (fraction) => {
          hand.fraction = fraction;
          this.onStep();
        },
      }),
    };
    return hand;
  }
}
