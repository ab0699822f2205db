import type { ApiEvents } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import type { Decoding, SnifferSettings } from '../../../shared/model/sniffer';
import { endpointName } from '../../links/endpoint';
import type { CaptureCalls, CaptureEvents } from '../workers/capture';
import { Cancelled, Thread, type StartWorker } from '../workers/thread';
import { LiveFeed } from './live-feed';
import type { CaptureSource } from './open-capture';
import { Upload } from './upload';

interface Capture {
  number: number;
  source: CaptureSource;
  thread: Thread<CaptureCalls, CaptureEvents>;
  feed?: LiveFeed;
  upload?: Upload;
}

async function end({ thread, feed, upload }: Capture): Promise<void> {
  thread.end();
  upload?.discard();
  await feed?.capture.stop();
}

/** One window's capture. A new one takes the place of the old only once it has opened. */
export class Captures {
  private count = 0;
  private shown: Capture | null = null;
  private opening: Capture | null = null;
  private upload: Upload | null = null;

  constructor(
    private readonly startWorker: StartWorker,
    private readonly events: Pick<ApiEvents, 'captureUpdate' | 'captureFailed' | 'liveUpdate'>,
  ) {}

  get call(): Capture['thread']['call'] {
    if (!this.shown?.thread.alive) throw new InputError('No capture is open.');
    return this.shown.thread.call;
  }

  get live(): LiveFeed {
    if (!this.shown?.feed) throw new InputError('No sniffer is connected.');
    return this.shown.feed;
  }

  /** The file that is being read, and the one that is being recorded to. */
  get pathsInUse(): string[] {
    return [this.shown?.source.path, this.shown?.feed?.capture.status.recording?.path].flatMap(
      (path) => path ?? [],
    );
  }

  open(name: string, path: string, decoding: Decoding): Promise<number> {
    return this.replace({ name, path }, decoding);
  }

  receive(offset: number, bytes: Uint8Array): void {
    if (offset === 0) this.upload?.discard();
    if (offset === 0 || !this.upload) this.upload = new Upload();
    this.upload.append(offset, bytes);
  }

  async openReceived(name: string, decoding: Decoding): Promise<number> {
    const { upload } = this;
    if (!upload) throw new InputError('No file has been uploaded.');
    this.upload = null;
    return this.replace({ name, path: upload.path }, decoding, { upload });
  }

  async sniff(sniffers: SnifferSettings[], decoding: Decoding): Promise<number> {
    // Only a port that is wanted again is given up first, so that a mistyped one stops nothing.
    const former = this.shown?.feed?.capture;
    const wanted = sniffers.map(({ endpoint }) => endpointName(endpoint));
    if (former?.status.sniffers.some(({ name }) => wanted.includes(name))) await former.stop();
    return this.replace({ name: 'Live capture', path: null }, decoding, { sniffers });
  }

  async close(): Promise<void> {
    const { shown, opening } = this;
    this.upload?.discard();
    this.shown = this.opening = this.upload = null;
    await Promise.all([shown, opening].flatMap((capture) => (capture ? [end(capture)] : [])));
  }

  private async replace(
    source: CaptureSource,
    decoding: Decoding,
    { upload, sniffers }: { upload?: Upload; sniffers?: SnifferSettings[] } = {},
  ): Promise<number> {
    this.opening?.thread.end();
    const number = ++this.count;
    const capture: Capture = { number, source, thread: this.threadFor(number), upload };
    this.opening = capture;
    try {
      await capture.thread.call('open', source, decoding);
      if (sniffers) {
        capture.feed = await LiveFeed.start(sniffers, capture.thread, (status) => {
          this.events.liveUpdate(number, status);
        });
      }
      if (this.opening !== capture) throw new Cancelled();
    } catch (error) {
      await end(capture);
      throw error;
    }
    const former = this.shown;
    [this.shown, this.opening] = [capture, null];
    if (former) await end(former);
    return number;
  }

  private threadFor(capture: number): Capture['thread'] {
    const failed = (message: string): void => {
      this.events.captureFailed(capture, message);
    };
    const update: CaptureEvents['update'] = (rest) => {
      this.events.captureUpdate({ capture, ...rest });
    };
    return new Thread(this.startWorker('capture-worker'), { update, failed }, ({ message }) => {
      failed(message);
    });
  }
}
