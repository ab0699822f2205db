import type { LiveStatus, SnifferSettings } from '../../../shared/model/sniffer';
import { PcapngWriter } from '../../formats/capture/write';
import type { CapturedFrame } from '../../wire/captured-frame';
import { LiveCapture } from '../sniffing/live-capture';
import type { CaptureCalls, CaptureEvents } from '../workers/capture';
import type { Thread } from '../workers/thread';

/** No radio comes near this. A source that does must not fill the memory. */
const MOST_WAITING_FRAMES = 200_000;
const FRAMES_PER_PAGE = 10_000;

/** Carries live frames to a capture's worker. The ports stay on this thread, and never wait for that one. */
export class LiveFeed {
  private lastNumber = 0;
  private waiting = 0;
  private skipped = 0;
  /** The frames that come while a recording is being given the earlier ones. */
  private readonly backlogs = new Set<CapturedFrame[]>();

  private constructor(
    readonly capture: LiveCapture,
    private readonly thread: Thread<CaptureCalls, CaptureEvents>,
  ) {}

  static async start(
    sniffers: SnifferSettings[],
    thread: Thread<CaptureCalls, CaptureEvents>,
    status: (status: LiveStatus) => void,
  ): Promise<LiveFeed> {
    const frames = (batch: CapturedFrame[]): void => {
      feed.pass(batch);
    };
    const feed = new LiveFeed(await LiveCapture.start(sniffers, { frames, status }), thread);
    return feed;
  }

  /** The recording begins with the frames that are already there. */
  async record(path: string): Promise<void> {
    this.capture.stopRecording();
    const writer = new PcapngWriter(path);
    const { lastNumber } = this;
    const backlog: CapturedFrame[] = [];
    this.backlogs.add(backlog);
    try {
      for (let first = 1; first <= lastNumber; first += FRAMES_PER_PAGE) {
        const last = Math.min(lastNumber, first + FRAMES_PER_PAGE - 1);
        for (const frame of await this.thread.call('frames', first, last)) writer.write(frame);
      }
      for (const frame of backlog) writer.write(frame);
    } catch (error) {
      writer.close();
      throw error;
    } finally {
      this.backlogs.delete(backlog);
    }
    this.capture.record(writer, path);
  }

  private pass(batch: CapturedFrame[]): void {
    this.lastNumber = batch.at(-1)?.number ?? this.lastNumber;
    for (const backlog of this.backlogs) backlog.push(...batch);
    if (this.waiting > MOST_WAITING_FRAMES || !this.thread.alive) {
      this.skipped += batch.length;
      return;
    }
    this.waiting += batch.length;
    // The death of the worker is told by other means.
    const done = (): void => {
      this.waiting -= batch.length;
    };
    this.thread.call('add', batch, this.skipped).then(done, done);
    this.skipped = 0;
  }
}
