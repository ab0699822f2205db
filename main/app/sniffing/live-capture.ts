import { InputError } from '../../../shared/input-error';
import type { LiveStatus, SnifferSettings } from '../../../shared/model/sniffer';
import type { PcapngWriter } from '../../formats/capture/write';
import type { HeardFrame } from '../../links/sniffer/driver';
import { Merger } from '../../links/sniffer/merger';
import { Sniffer } from '../../links/sniffer/sniffer';
import { Survey } from '../../links/sniffer/survey';
import { Waits } from '../../links/waits';
import type { CapturedFrame } from '../../wire/captured-frame';
import { describeFailure } from '../failure';

/** Neither is called before `start` has resolved, nor after `stop` has. */
export interface LiveListener {
  frames(batch: CapturedFrame[]): void;
  /** Called when the status has changed. */
  status(status: LiveStatus): void;
}

const BATCH_MS = 100;
/** A source that is faster than any radio is handed on sooner. */
const BATCH_FRAMES = 2000;
/** How long a survey waits for sniffers that have only just been opened. */
const STARTING_MS = 5000;

/** Frames from several sniffers, as one capture. */
export class LiveCapture {
  private readonly sniffers: Sniffer[] = [];
  private readonly merger = new Merger();
  private readonly waits = new Waits();
  private batch: CapturedFrame[] = [];
  private frames = 0;
  private ticker: NodeJS.Timeout | null = null;
  private latestSurvey: Survey | null = null;
  private surveyRequests = 0;
  private writer: PcapngWriter | null = null;
  private recording: LiveStatus['recording'] = null;
  private toldStatus = '';
  private stopping: Promise<void> | null = null;

  private constructor(
    private readonly listener: LiveListener,
    private readonly mostFrames: number,
  ) {}

  /** Rejects with an InputError, leaving nothing open, if a sniffer cannot be opened. */
  static async start(
    sniffers: SnifferSettings[],
    listener: LiveListener,
    mostFrames = Infinity,
  ): Promise<LiveCapture> {
    const capture = new LiveCapture(listener, mostFrames);
    try {
      for (const [index, settings] of sniffers.entries()) {
        const sniffer = await Sniffer.open(settings, (frame) => {
          capture.hear(index, frame);
        });
        capture.sniffers.push(sniffer);
      }
    } catch (error) {
      await Promise.all(capture.sniffers.map((sniffer) => sniffer.stop()));
      throw error;
    }
    capture.ticker = setInterval(() => {
      capture.tick();
    }, BATCH_MS);
    return capture;
  }

  get status(): LiveStatus {
    return {
      sniffers: this.sniffers.map((sniffer) => sniffer.status),
      duplicates: this.merger.duplicates,
      survey: this.latestSurvey?.status ?? null,
      recording: this.recording && { ...this.recording },
    };
  }

  /** It ends a survey. Rejects with an InputError if the sniffer refuses. */
  async tune(index: number, channel: number): Promise<void> {
    const sniffer = this.sniffers[index];
    if (!sniffer) throw new InputError(`There is no sniffer ${index + 1}.`);
    await this.survey(null);
    this.checkRunning();
    await sniffer.tune(channel);
  }

  /** Resolves once the survey has begun, or for null, once it is over. The status shows how it goes. */
  async survey(dwellMs: number | null): Promise<void> {
    const request = ++this.surveyRequests;
    await this.latestSurvey?.cancel();
    if (dwellMs === null) return;
    this.checkRunning();
    const tunable = (): Sniffer[] => this.sniffers.filter((sniffer) => sniffer.tunable);
    const ready = (): boolean =>
      this.sniffers.every(({ starting, status }) => !starting && (tunable().length > 0 || status.frames > 0));
    await this.waits.until(ready, STARTING_MS);
    if (request !== this.surveyRequests) return;
    if (tunable().length === 0) {
      const troubles = this.status.sniffers.map(({ name, trouble }) =>
        trouble ? ` ${name}: ${trouble.message} ${trouble.advice}` : '',
      );
      throw new InputError(
        `A survey needs a sniffer that takes commands to change channel.${troubles.join('')}`,
      );
    }
    this.latestSurvey = new Survey(tunable(), dwellMs);
  }

  /** Writes every frame that the listener has not had yet. The writer is closed here, when recording ends. */
  record(writer: PcapngWriter, path: string): void {
    this.stopRecording();
    this.writer = writer;
    this.recording = { path, frames: writer.frames, failure: null };
    this.write([], this.stopping ? 'close' : 'flush');
  }

  /** A recording that fails to close stays in the status, with its failure. */
  stopRecording(): void {
    const open = this.writer !== null;
    this.write([], 'close');
    if (!open || this.recording?.failure === null) this.recording = null;
  }

  /** Hands on the last frames and closes the recording, which stays in the status. */
  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  private async shutDown(): Promise<void> {
    this.waits.end();
    await this.survey(null);
    await Promise.all(this.sniffers.map((sniffer) => sniffer.stop()));
    if (this.ticker) clearInterval(this.ticker);
    this.handOn('close');
    this.tellStatus();
  }

  private checkRunning(): void {
    if (this.stopping) throw new InputError('Sniffing has stopped.');
  }

  private hear(index: number, frame: HeardFrame): void {
    const sniffer = this.sniffers[index];
    if (sniffer) this.latestSurvey?.hear(sniffer, frame);
    if (!this.merger.admit(index, frame) || this.frames >= this.mostFrames) return;
    const { timeUs, bytes, fcs, channel, rssi, lqi } = frame;
    const number = ++this.frames;
    this.batch.push({
      number,
      timeUs,
      bytes,
      fcs,
      truncated: false,
      channel,
      rssi,
      lqi,
      asn: null,
      sniffer: index,
    });
    if (this.batch.length >= BATCH_FRAMES && this.ticker) this.handOn('flush');
  }

  private tick(): void {
    this.handOn('flush');
    this.tellStatus();
    this.waits.check();
  }

  /** The recording comes first, so that it holds even a frame that brings the rest down. */
  private handOn(then: 'flush' | 'close'): void {
    const { batch } = this;
    this.batch = [];
    this.write(batch, then);
    if (batch.length > 0) this.listener.frames(batch);
  }

  /** A failure, such as a full disk, ends the recording but not the capture. */
  private write(batch: CapturedFrame[], then: 'flush' | 'close'): void {
    const { writer, recording } = this;
    if (!writer || !recording) return;
    try {
      for (const frame of batch) writer.write(frame);
      writer[then]();
    } catch (error) {
      recording.failure = describeFailure(error);
    }
    recording.frames = writer.frames;
    if (then === 'close' || recording.failure !== null) this.writer = null;
  }

  private tellStatus(): void {
    const { status } = this;
    const text = JSON.stringify(status);
    if (text === this.toldStatus) return;
    this.toldStatus = text;
    this.listener.status(status);
  }
}
