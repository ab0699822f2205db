import { setImmediate } from 'node:timers/promises';
import type { CaptureUpdate } from '../../../shared/api';
import { NO_DECODING_HINTS, type Decoding } from '../../../shared/model/sniffer';
import { counted } from '../../../shared/units';
import { openCapture, type CaptureFile } from '../../formats/capture/read';
import type { CapturedFrame } from '../../wire/captured-frame';
import { reportFailure } from '../failure';
import { nextUpdateAtMs } from '../workers/update-pace';
import { Drawing } from './drawing';
import { Observation } from './observation';

/** With no path, the frames are live and come by `add`. */
export interface CaptureSource {
  name: string;
  path: string | null;
}

export interface CaptureListener {
  update: (update: Omit<CaptureUpdate, 'capture'>) => void;
  failed: (message: string) => void;
}

const UPDATE_INTERVAL_MS = 250;

/** A capture that a window is looking at. It tells the window of changes, a few times a second. */
export class OpenCapture {
  observation = new Observation(NO_DECODING_HINTS);
  private file: CaptureFile | null = null;
  private reading = false;
  private skipped = 0;
  private readonly drawing: Drawing;
  private timer: NodeJS.Timeout | undefined;
  private dueAtMs = 0;

  constructor(
    readonly source: CaptureSource,
    private readonly listener: CaptureListener,
  ) {
    this.drawing = new Drawing(source.path === null);
  }

  /** Starts again from the first frame. If that fails, what was there stays. */
  async decode(decoding: Decoding): Promise<void> {
    const observation = new Observation(decoding);
    const { name, path } = this.source;
    if (path === null) {
      for (const frame of this.observation.store.frames('')) observation.add(frame);
      this.observation = observation;
      this.update();
      return;
    }
    const file = openCapture(path, name);
    const batches = file[Symbol.asyncIterator]();
    const first = await batches.next();
    this.observation = observation;
    this.file = file;
    this.reading = true;
    this.dueAtMs = performance.now() + UPDATE_INTERVAL_MS;
    this.read(first, batches, observation).catch((error: unknown) => {
      this.listener.failed(reportFailure(error));
    });
  }

  add(frames: readonly CapturedFrame[], skipped = 0): void {
    this.skipped += skipped;
    for (const frame of frames) this.observation.add(frame);
    this.timer ??= setTimeout(
      () => {
        this.update();
      },
      Math.max(0, this.dueAtMs - performance.now()),
    );
  }

  private async read(
    first: IteratorResult<CapturedFrame[], unknown>,
    batches: AsyncIterator<CapturedFrame[], unknown>,
    observation: Observation,
  ): Promise<void> {
    let batch = first;
    while (!batch.done && observation === this.observation) {
      this.add(batch.value);
      // The window's calls are answered in between.
      await setImmediate();
      batch = await batches.next();
    }
    await batches.return?.();
    if (observation !== this.observation) return;
    this.reading = false;
    this.update();
  }

  private update(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const startMs = performance.now();
    const { file, skipped } = this;
    const notes =
      skipped > 0 ? [`${counted(skipped, 'frame')} came too fast to be shown. A recording holds them.`] : [];
    const report = this.observation.analysis.report(file ?? { notes, warnings: [] });
    const update = {
      progress: file && this.reading ? file.progress : null,
      report,
      positions: this.drawing.of(report),
    };
    this.listener.update(update);
    this.dueAtMs = nextUpdateAtMs(startMs, UPDATE_INTERVAL_MS, update);
  }
}
