import type { LiveStatus, SnifferSettings } from '../../../shared/model/sniffer';
import type { PcapngWriter } from '../../formats/capture/write';
import type { CapturedFrame } from '../../wire/captured-frame';

export interface LiveListener {
  frames(batch: CapturedFrame[]): void;
  status(status: LiveStatus): void;
}

/** The signatures only; the body follows. */
export declare class LiveCapture {
  static start(sniffers: SnifferSettings[], listener: LiveListener): Promise<LiveCapture>;
  get status(): LiveStatus;
  tune(index: number, channel: number): Promise<void>;
  survey(dwellMs: number | null): Promise<void>;
  record(writer: PcapngWriter, path: string): void;
  stopRecording(): void;
  stop(): Promise<void>;
}
